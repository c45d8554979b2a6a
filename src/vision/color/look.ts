import { invalid } from "../../base/errors";
import { round } from "../../base/geometry";
import { readByte, readFields, readList, readNumber } from "../../base/validate";
import type { HsvRange } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import { readHsvRange } from "./read-range";

/** What tells one object from others in the same range. Only `size` and `stretch` can be told from a box. */
export interface Traits {
  /** The side of a square of its area, in picture widths. */
  size: number;
  /** Its length over its width. */
  stretch: number;
  /** Its mean color. */
  pixel?: Rgb;
  /** 1 for a disk or a box, and less for ragged or hollow shapes, however they are turned. */
  solidity?: number;
  /** 0–1: how much of its outline stands out from what is around it. */
  contrast?: number;
  /** The picture's edge hides part of it, so its size and stretch say little. */
  isCut?: boolean;
}

/** What a color was taught from: the objects that were pointed at, and others in its range that are not meant. */
export interface Look {
  like: Traits[];
  unlike: Traits[];
  /** Each lesson's own range, where there are several. */
  ranges?: HsvRange[];
  /** The colors of what lay around the objects. A later lesson must keep them out. */
  around?: Rgb[];
}

export const MOST_EXAMPLES = 8;
export const MOST_AROUND = 96;
const SMALLEST_SIZE = 0.0001;

/** Short enough to read in a saved flow. */
export function rounded({ size, stretch, pixel, solidity, contrast, isCut }: Traits): Traits {
  return {
    size: Math.max(SMALLEST_SIZE, round(size, 4)),
    stretch: round(stretch, 2),
    ...(pixel && { pixel }),
    ...(solidity !== undefined && { solidity: round(solidity, 2) }),
    ...(contrast !== undefined && { contrast: round(contrast, 2) }),
    ...(isCut && { isCut }),
  };
}

export function readRgb(value: unknown, label: string): Rgb {
  const [red, green, blue] = readList(value, label, "three numbers");
  return [readByte(red, label), readByte(green, label), readByte(blue, label)];
}

function readTraits(value: unknown, label: string): Traits {
  const fields = readFields(value, label, "what teaching gives");
  const share = (key: string): number | undefined =>
    fields[key] === undefined ? undefined : readNumber(fields[key], `${label}: its ${key}`, { min: 0, max: 1 });

  return rounded({
    size: readNumber(fields.size, `${label}: its size`, { min: SMALLEST_SIZE, max: 1000 }),
    stretch: readNumber(fields.stretch, `${label}: its stretch`, { min: 1, max: 1e6 }),
    pixel: fields.pixel === undefined ? undefined : readRgb(fields.pixel, `${label}: its pixel`),
    solidity: share("solidity"),
    contrast: share("contrast"),
    isCut: fields.isCut === true,
  });
}

export function readLook(value: unknown, name: string): Look {
  const label = `The look of "${name}"`;
  const fields = readFields(value, label, "what teaching gives");
  const listOf = <T>(key: keyof Look, least: number, most: number, read: (item: unknown, label: string) => T): T[] => {
    const list = readList(fields[key], `${label}: its ${key}`, "a list");
    if (list.length < least || list.length > most)
      throw invalid(`${label} is damaged. Remove it, or teach the color again.`);
    return list.map((item) => read(item, label));
  };
  const readRange = (item: unknown): HsvRange => readHsvRange(readFields(item, label, "a range"), label);
  return {
    like: listOf("like", 1, MOST_EXAMPLES, readTraits),
    unlike: listOf("unlike", 0, MOST_EXAMPLES, readTraits),
    ...(fields.ranges !== undefined && { ranges: listOf("ranges", 1, MOST_EXAMPLES, readRange) }),
    ...(fields.around !== undefined && { around: listOf("around", 0, MOST_AROUND, readRgb) }),
  };
}
