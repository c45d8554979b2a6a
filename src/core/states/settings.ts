import { fromBase64 } from "../../base/base64";
import { invalid } from "../../base/errors";
import type { Box } from "../../base/geometry";
import { FRACTION } from "../../base/points";
import {
  type Fields,
  isFields,
  isUnset,
  readBoolean,
  readFields,
  readList,
  readNumber,
  readOr,
} from "../../base/validate";
import { readName } from "../../vision/color/read-colors";
import { CELLS, cellsOf, type Patch } from "../../vision/states/patch";
import { type KnownState, warningsOf } from "../../vision/states/read-state";

/** As it is stored. An example is `{version, cells}`. */
export interface TaughtState {
  name: string;
  examples: unknown[];
}

export interface StateSettings {
  area: Box;
  states: TaughtState[];
  holdFor: number;
  blinking: boolean;
}

export const BLINKING = "blinking";
const MOST = { states: 8, examples: 8 };
const VERSION = 1;
const SHORTEST_SIDE = 0.001;

export function readArea(value: unknown): Box {
  if (isUnset(value)) throw invalid("This node has no spot to look at. Open it, and drag a box over the lamp.");
  const fields = readFields(value, "area", "{x: 0.4, y: 0.2, width: 0.1, height: 0.1}");
  const read = (key: keyof Box, min: number, max: number): number =>
    readNumber(fields[key], `area.${key}`, { min, max });
  const [x, y] = [read("x", 0, FRACTION.max), read("y", 0, FRACTION.max)];
  // Rounded fractions may add up to a little over 1.
  return { x, y, width: read("width", SHORTEST_SIDE, 1.001 - x), height: read("height", SHORTEST_SIDE, 1.001 - y) };
}

function readStateName(value: unknown): string {
  const name = readName(value, "state", "red");
  if (name.toLowerCase() === BLINKING)
    throw invalid(`"${BLINKING}" is told by itself. Teach the lamp's lit and dark states instead.`);
  return name;
}

/** Undefined if it is damaged. */
export function cellsIn(example: unknown): Uint8Array | undefined {
  if (!isFields(example) || example.version !== VERSION) return undefined;
  const cells = readOr(() => fromBase64(String(example.cells)), undefined);
  return cells?.length === 3 * CELLS * CELLS ? cells : undefined;
}

/** Damaged examples stay as they are, so that the editor can show and remove them. */
export function listStates(value: unknown): TaughtState[] {
  const list = isUnset(value) ? [] : readList(value, "states", "a list of {name, examples}");
  if (list.length > MOST.states) throw invalid(`A spot has at most ${MOST.states} states. Remove one.`);
  const states = list.map((each) => {
    const fields = readFields(each, "Each state", "{name, examples}");
    const [name, examples] = [readStateName(fields.name), readList(fields.examples, "examples", "a list")];
    if (examples.length > MOST.examples)
      throw invalid(`A state has at most ${MOST.examples} examples. Remove one of "${name}".`);
    return { name, examples: structuredClone(examples) };
  });
  const twice = states.find(({ name }, index) => states.findIndex((other) => other.name === name) < index);
  if (twice) throw invalid(`Two states are named "${twice.name}". Rename one.`);
  return states;
}

export function readStates(value: unknown): TaughtState[] {
  const states = listStates(value);
  for (const { name, examples } of states) {
    const index = examples.findIndex((example) => !cellsIn(example));
    if (index >= 0)
      throw invalid(
        `Example ${index + 1} of "${name}" is damaged, or from a newer version of this package. Remove it in the node's form, or update the package.`,
      );
  }
  return states;
}

export const knownOf = (states: readonly TaughtState[]): KnownState[] =>
  states.map(({ name, examples }) => ({ name, examples: examples.flatMap((example) => cellsIn(example) ?? []) }));

/** The states with the patch as one more example of `name`. Throws if there is no room for it. */
export function withExample(
  states: readonly TaughtState[],
  given: unknown,
  patch: Patch,
): { states: TaughtState[]; warnings: string[] } {
  const name = readStateName(given);
  const example = { version: VERSION, cells: btoa(String.fromCharCode(...cellsOf(patch))) };
  const all = states.some((state) => state.name === name) ? states : [...states, { name, examples: [] }];
  const taught = all.map((state) => (state.name === name ? { name, examples: [...state.examples, example] } : state));
  return { states: listStates(taught), warnings: warningsOf(patch, name, knownOf(states)) };
}

export const readHoldFor = (value: unknown): number => readNumber(value, "holdFor", { min: 0, max: 86_400_000 }, 200);

export function readStateSettings(fields: Fields): StateSettings {
  return {
    area: readArea(fields.area),
    states: readStates(fields.states),
    holdFor: readHoldFor(fields.holdFor),
    blinking: readBoolean(fields.blinking, "blinking", true),
  };
}
