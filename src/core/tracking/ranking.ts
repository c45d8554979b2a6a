import type { Size } from "../../base/geometry";
import { likelihoodOf } from "../../vision/objects/match";
import type { IdentifiedObject } from "../identity/track";
import type { SortOrder } from "./settings";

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

// How many times likelier another object must be to take the first place. Higher stays longer with a false one.
const CLEARLY_BETTER = 2;
// In frames. A younger object has not earned its place yet.
const SETTLED_AGE = 4;

/** Puts a frame's objects in order. By "best", the one that was first stays first until another is clearly better. */
export function ranked(objects: IdentifiedObject[], size: Size, sort: SortOrder, firstId?: number): IdentifiedObject[] {
  const keyOf = (object: IdentifiedObject): number => {
    const holdsFirst = sort === "best" && object.id === firstId && object.age >= SETTLED_AGE;
    return SORT_KEYS[sort](object, size) * (holdsFirst ? CLEARLY_BETTER : 1);
  };
  return objects.toSorted((a, b) => keyOf(a) - keyOf(b) || a.id - b.id);
}
