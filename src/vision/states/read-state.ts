import { clamp, round } from "../../base/geometry";
import { CELLS, cellsOf, type Patch } from "./patch";

/** A state with the cells of each example. */
export interface KnownState {
  name: string;
  examples: Uint8Array[];
}

export interface Reading {
  /** Null if the spot is like no example, or as like those of two states. */
  state: string | null;
  match: number;
}

// How many times brighter the light may get, and one channel than the others.
const LIGHT = { gain: 2, tint: 1.2 };
// A brighter value may have been cut off, so it says only "at least".
const CLIPPED = 235;
// In levels: what a spot with no contrast at all still differs by.
const NOISE = 4;
// A state is named up to this error, as a share of its example's contrast, and only if the next state's error is `lead`
// times larger. Looser follows more changes of light, and more often names a state that was never taught.
const SURE = { misfit: 0.65, lead: 1.15 };
// A lamp that changes fewer cells is lost in its box.
const FEWEST_CHANGING = 4;

/** The root mean square of what remains of the difference, once the light is allowed for. */
function errorOf(cells: Uint8Array, example: Uint8Array): number {
  const gains = [0, 1, 2].map((channel) => {
    let [seen, taught] = [NOISE, NOISE];
    for (let at = channel; at < cells.length; at += 3) {
      if (cells[at]! >= CLIPPED || example[at]! >= CLIPPED) continue;
      seen += cells[at]!;
      taught += example[at]!;
    }
    return seen / taught;
  });
  const common = clamp(Math.cbrt(gains[0]! * gains[1]! * gains[2]!), 1 / LIGHT.gain, LIGHT.gain);
  let sum = 0;
  for (let channel = 0; channel < 3; channel++) {
    const gain = clamp(gains[channel]!, common / LIGHT.tint, common * LIGHT.tint);
    for (let at = channel; at < cells.length; at += 3) {
      const residual = (cells[at]! - Math.min(255, gain * example[at]!)) / gain;
      if (residual < 0 || example[at]! < CLIPPED) sum += residual * residual;
    }
  }
  return Math.sqrt(sum / cells.length);
}

function contrastOf(example: Uint8Array): number {
  const means = [0, 0, 0];
  for (let at = 0; at < example.length; at++) means[at % 3]! += (3 * example[at]!) / example.length;
  return Math.sqrt(example.reduce((sum, value, at) => sum + (value - means[at % 3]!) ** 2, 0) / example.length) + NOISE;
}

/** In a darker room a lamp stays as bright, and all around it sinks. */
function atDusk(example: Uint8Array): Uint8Array {
  const brightest = Math.max(1, ...example);
  return example.map((value) => (value * value) / brightest + 0.5);
}

/** The least error at any shift. It walks downhill from no shift, in ever smaller steps. */
function leastErrorOf(patch: Patch, example: Uint8Array, shifted: Map<number, Uint8Array>): number {
  const errorAt = (x: number, y: number): number => {
    const key = 100 * y + x;
    if (!shifted.has(key)) shifted.set(key, cellsOf(patch, x, y));
    return errorOf(shifted.get(key)!, example);
  };
  let best = { x: 0, y: 0, error: errorAt(0, 0) };
  for (const step of [3, 2, 1]) {
    const from = best;
    for (let way = 0; way < 9; way++) {
      const [x, y] = [from.x + step * ((way % 3) - 1), from.y + step * (Math.floor(way / 3) - 1)];
      if (way === 4 || Math.abs(x) > patch.reach.x || Math.abs(y) > patch.reach.y) continue;
      const error = errorAt(x, y);
      if (error < best.error) best = { x, y, error };
    }
  }
  return best.error;
}

export function readState({ patch, states }: { patch: Patch; states: readonly KnownState[] }): Reading {
  const shifted = new Map<number, Uint8Array>();
  const fits = states
    .flatMap(({ name, examples }) => [...examples, ...examples.map(atDusk)].map((example) => ({ name, example })))
    .map(({ name, example }) => ({ name, example, error: leastErrorOf(patch, example, shifted) }))
    .sort((a, b) => a.error - b.error);
  const [best] = fits;
  if (!best) return { state: null, match: 0 };
  const [misfit, rival] = [best.error / contrastOf(best.example), fits.find(({ name }) => name !== best.name)];
  const isClear = misfit <= SURE.misfit && (!rival || rival.error > SURE.lead * best.error);
  return { state: isClear ? best.name : null, match: round(Math.max(0, 1 - misfit / SURE.misfit / 2), 2) };
}

/** What speaks against taking the patch as an example of a state, beside the others. */
export function warningsOf(patch: Patch, name: string, states: readonly KnownState[]): string[] {
  const cells = cellsOf(patch);
  return states.flatMap((other) => {
    const [example] = other.examples;
    if (other.name === name || !example) return [];
    const changeAt = (at: number): number => Math.abs(cells[at]! - example[at]!);
    const changes = Array.from({ length: CELLS * CELLS }, (_, cell) =>
      Math.max(changeAt(3 * cell), changeAt(3 * cell + 1), changeAt(3 * cell + 2)),
    );
    const most = Math.max(...changes);
    if (most > NOISE && changes.filter((change) => change > most / 3).length < FEWEST_CHANGING)
      return `"${name}" and "${other.name}" differ in only a small part of the box. Draw it closer around the lamp, and teach both again.`;
    if (readState({ patch, states: [other] }).match < 0.8) return [];
    return `"${name}" looks much like "${other.name}". Check that the spot has changed, and that the box lies on it.`;
  });
}
