import type { Size } from "../../base/geometry";
import { likelihoodOf } from "../../vision/objects/match";
import type { SortOrder, TrackSettings } from "./settings";
import type { IdentifiedObject } from "./track";

/** Lower comes first. */
const SORT_KEYS: Record<SortOrder, (object: IdentifiedObject, size: Size) => number> = {
  best: (object) => -likelihoodOf(object),
  largest: ({ area }) => -area,
  centermost: ({ cx, cy }, { width, height }) => Math.hypot(cx - (width - 1) / 2, cy - (height - 1) / 2),
  leftmost: ({ cx }) => cx,
  rightmost: ({ cx }) => -cx,
  highest: ({ cy }) => cy,
  lowest: ({ cy }) => -cy,
  oldest: ({ id }) => id,
};

export function arrange<T extends IdentifiedObject>(
  objects: readonly T[],
  size: Size,
  { sort, limit }: Pick<TrackSettings, "sort" | "limit">,
): T[] {
  const keyOf = SORT_KEYS[sort];
  const sorted = objects.toSorted((a, b) => keyOf(a, size) - keyOf(b, size) || a.id - b.id);
  return limit > 0 ? sorted.slice(0, limit) : sorted;
}
