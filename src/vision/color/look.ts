import { invalid } from "../../base/errors";
import { type Box, round, scaled } from "../../base/geometry";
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
  /** Of a small example: the color of its rim, which blur mixes with the background. */
  rim?: Rgb;
  /** 1 for a disk or a box, and less for ragged or hollow shapes, however they are turned. */
  solidity?: number;
  /** 0–1: how much of its outline stands out from what is around it. */
  contrast?: number;
  /** The picture's edge hides part of it, so its size and stretch say little. */
  isCut?: boolean;
  /** Its box, in widths of the picture, and the step of tolerance at which it has that. */
  place?: Box;
  step?: number;
  /** Over 1 for a correction whose color reaches that many times less far. */
  narrowing?: number;
}

/** What a color was taught from: the objects that were pointed at, and those that were ruled out. */
export interface Look {
  /** Absent where `minMatch` is on the scale of boxes, or of a release before the fitted model. */
  version?: 2;
  like: Traits[];
  unlike: Traits[];
  /** Each lesson's own range. */
  ranges?: HsvRange[];
  /** The ranges only sum the lessons up. Without this, they were fitted to keep the background out, and are a limit. */
  reachesBeyond?: true;
  /** The colors of what lay around the objects. A later lesson must keep them out. */
  around?: Rgb[];
}

/** The `minMatch` that teaching gives. Higher gives fewer false objects, and more missed ones. */
export const USUAL_MIN_MATCH = { pixels: 0.18, boxes: 0.3 };
export const MOST_EXAMPLES = 14;
export const MOST_NARROWING = 8;
export const MOST_AROUND = 96;
const SMALLEST_SIZE = 0.0001;

export const pixelsOf = (examples: readonly Traits[]): Rgb[] => examples.flatMap(({ pixel }) => (pixel ? [pixel] : []));

/** Short enough to read in a saved flow. */
export function rounded(traits: Traits): Traits {
  const { size, stretch, pixel, rim, solidity, contrast, isCut, place, step, narrowing = 1 } = traits;
  return {
    size: Math.max(SMALLEST_SIZE, round(size, 4)),
    stretch: round(stretch, 2),
    ...(pixel && { pixel }),
    ...(rim && { rim }),
    ...(solidity !== undefined && { solidity: round(solidity, 2) }),
    ...(contrast !== undefined && { contrast: round(contrast, 2) }),
    ...(isCut && { isCut }),
    ...(place && { place: scaled(place, 1, 4), step }),
    ...(narrowing > 1 && { narrowing: round(Math.min(MOST_NARROWING, narrowing), 1) }),
  };
}

export function readRgb(value: unknown, label: string): Rgb {
  const [red, green, blue] = readList(value, label, "three numbers");
  return [readByte(red, label), readByte(green, label), readByte(blue, label)];
}

function readPlace(value: unknown, label: string): Box {
  const fields = readFields(value, label, "a box");
  const read = (key: keyof Box): number => readNumber(fields[key], label, { min: 0, max: 1e5 });
  return { x: read("x"), y: read("y"), width: read("width"), height: read("height") };
}

function readTraits(value: unknown, label: string): Traits {
  const fields = readFields(value, label, "what teaching gives");
  const share = (key: string): number | undefined =>
    fields[key] === undefined ? undefined : readNumber(fields[key], `${label}: its ${key}`, { min: 0, max: 1 });

  return rounded({
    size: readNumber(fields.size, `${label}: its size`, { min: SMALLEST_SIZE, max: 1000 }),
    stretch: readNumber(fields.stretch, `${label}: its stretch`, { min: 1, max: 1e6 }),
    pixel: fields.pixel === undefined ? undefined : readRgb(fields.pixel, `${label}: its pixel`),
    rim: fields.rim === undefined ? undefined : readRgb(fields.rim, `${label}: its rim`),
    solidity: share("solidity"),
    contrast: share("contrast"),
    isCut: fields.isCut === true,
    place: fields.place === undefined ? undefined : readPlace(fields.place, `${label}: its place`),
    step: readNumber(fields.step, `${label}: its step`, { min: 0, max: 15, integer: true }, 0),
    narrowing: readNumber(fields.narrowing, `${label}: its narrowing`, { min: 1, max: MOST_NARROWING }, 1),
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
  if (fields.version !== undefined && fields.version !== 2)
    throw invalid(`${label} is from a later release. Update this package, or teach the color again.`);
  return {
    ...(fields.version === 2 && { version: 2 }),
    like: listOf("like", 1, MOST_EXAMPLES, readTraits),
    unlike: listOf("unlike", 0, MOST_EXAMPLES, readTraits),
    ...(fields.ranges !== undefined && { ranges: listOf("ranges", 1, MOST_EXAMPLES, readRange) }),
    ...(fields.reachesBeyond === true && { reachesBeyond: true }),
    ...(fields.around !== undefined && { around: listOf("around", 0, MOST_AROUND, readRgb) }),
  };
}
