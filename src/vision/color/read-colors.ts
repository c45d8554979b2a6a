import { invalid } from "../../base/errors";
import type { Range } from "../../base/geometry";
import {
  BYTE,
  type Fields,
  isUnset,
  quote,
  readBoolean,
  readFields,
  readList,
  readNumber,
  readText,
} from "../../base/validate";
import { byChannel, type Color, defaultName, fromSlots, SLOT_COUNT } from "./color";
import { readLook } from "./look";
import { readHsvRange, readRange } from "./read-range";
import { upgraded } from "./released-look";

export const LONGEST_COLOR_NAME = 64;

const EXAMPLE = '{name: "red", red: [144, 240], green: [16, 64], blue: [16, 64]}';

export function readColorName(value: unknown): string {
  return readName(value, "color", "ball");
}

export function readName(value: unknown, kind: string, example: string): string {
  const name = readText(value, `A ${kind}'s name`, `text such as "${example}"`);
  if (name.length > LONGEST_COLOR_NAME) {
    throw invalid(`The ${kind} name ${quote(name)} is too long. Use at most ${LONGEST_COLOR_NAME} characters.`);
  }
  return name;
}

function readColor(fields: Fields, name: string): Color {
  const { look, minMatch, size, split } = fields;
  const range = (key: string): Range => readRange(fields, key, BYTE, `"${name}"`);
  return {
    name,
    ...("hue" in fields ? readHsvRange(fields, `"${name}"`) : byChannel(range)),
    ...(!isUnset(split) && { split: readBoolean(split, `split of "${name}"`) }),
    ...(!isUnset(size) && { size: readNumber(size, `The size of "${name}"`, { min: 0.000001, max: 1e9 }) }),
    ...(!isUnset(look) && { look: readLook(look, name) }),
    ...(!isUnset(minMatch) && { minMatch: readNumber(minMatch, `minMatch of "${name}"`, { min: 0, max: 1 }) }),
  };
}

/** Validates a list of colors from a flow or a file, and returns a clean copy. */
export function readColors(value: unknown): Color[] {
  const list = readList(value, "colors", `a list of colors such as [${EXAMPLE}]`);
  if (list.length > SLOT_COUNT) {
    throw invalid(`A camera holds at most ${SLOT_COUNT} colors, but there are ${list.length}. Remove some.`);
  }
  const slots: (Color | undefined)[] = [];
  for (const [index, item] of list.entries()) {
    const label = `Color ${index + 1}`;
    const fields = readFields(item, label, EXAMPLE);
    const next = slots.length + 1;
    if (next > SLOT_COUNT)
      throw invalid(`${label} comes after slot ${SLOT_COUNT}, the last one. Lower the slot numbers.`);
    const slot = readNumber(fields.slot, `${label}: its slot`, { min: next, max: SLOT_COUNT, integer: true }, next);
    const name = isUnset(fields.name) ? defaultName(slot) : readColorName(fields.name);
    if (slots.some((color) => color?.name === name)) throw invalid(`Two colors are named "${name}". Rename one.`);
    slots[slot - 1] = upgraded(readColor(fields, name));
  }
  return fromSlots(slots);
}
