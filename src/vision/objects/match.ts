import type { FrameObject } from "./object";

/** An object that matches less may only be near the taught color, as an orange one is near red. */
export const SURE_MATCH = 0.7;

// Higher puts a large object before a smaller one that matches better.
const SIZE_PREFERENCE = 0.25;

/** Higher for the object that is likelier the one that is meant. Among objects with no match, that is the largest. */
export function likelihoodOf({ match = 1, area }: Pick<FrameObject, "match" | "area">): number {
  return match * area ** SIZE_PREFERENCE;
}

export function likeliestFirst(a: FrameObject, b: FrameObject): number {
  return likelihoodOf(b) - likelihoodOf(a);
}
