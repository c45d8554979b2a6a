import { invalid } from "../../base/errors";
import type { Range } from "../../base/geometry";
import { type Fields, type NumberLimits, quote, readList, readNumber } from "../../base/validate";
import type { HsvRange } from "../pixels/hsv";

const DEGREES: NumberLimits = { min: 0, max: 360 };
const PERCENT: NumberLimits = { min: 0, max: 100 };

/** `owner` names what has the range, for errors. */
export function readRange(fields: Fields, key: string, limits: NumberLimits, owner: string): Range {
  const label = `The ${key} range of ${owner}`;
  const ends = readList(fields[key], label, "[low, high]");
  if (ends.length !== 2) throw invalid(`${label} must be [low, high], but it is ${quote(ends)}.`);
  const low = readNumber(ends[0], `${label}: its low end`, limits);
  const high = readNumber(ends[1], `${label}: its high end`, limits);
  if (low > high && key !== "hue") throw invalid(`${label} runs backward, from ${low} to ${high}. Swap its ends.`);
  return [low, high];
}

export function readHsvRange(fields: Fields, owner: string): HsvRange {
  return {
    hue: readRange(fields, "hue", DEGREES, owner),
    saturation: readRange(fields, "saturation", PERCENT, owner),
    value: readRange(fields, "value", PERCENT, owner),
  };
}
