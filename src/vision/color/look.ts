import { invalid } from "../../base/errors";
import { round } from "../../base/geometry";
import { readByte, readFields, readList, readNumber } from "../../base/validate";
import type { Rgb } from "../pixels/picture";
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
}

export const MOST_EXAMPLES = 8;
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

function readTraits(value: unknown, label: string): Traits {
  const fields = readFields(value, label, "what teaching gives");
  const share = (key: string): number | undefined =>
    fields[key] === undefined ? undefined : readNumber(fields[key], `${label}: its ${key}`, { min: 0, max: 1 });
  const channels =
    fields.pixel === undefined ? undefined : readList(fields.pixel, `${label}: its pixel`, "three numbers");
  const channel = (index: number): number => readByte(channels?.[index], `${label}: its pixel`);
  return rounded({
    size: readNumber(fields.size, `${label}: its size`, { min: SMALLEST_SIZE, max: 1000 }),
    stretch: readNumber(fields.stretch, `${label}: its stretch`, { min: 1, max: 1e6 }),
    pixel: channels && [channel(0), channel(1), channel(2)],
    solidity: share("solidity"),
    contrast: share("contrast"),
    isCut: fields.isCut === true,
  });
}

export function readLook(value: unknown, name: string): Look {
  const label = `The look of "${name}"`;
  const fields = readFields(value, label, "what teaching gives");
  const examples = (key: keyof Look, least: number): Traits[] => {
    const list = readList(fields[key], `${label}: its ${key}`, "a list");
    if (list.length < least || list.length > MOST_EXAMPLES)
      throw invalid(`${label} is damaged. Remove it, or teach the color again.`);
    return list.map((traits) => readTraits(traits, label));
  };
  return { like: examples("like", 1), unlike: examples("unlike", 0) };
}
