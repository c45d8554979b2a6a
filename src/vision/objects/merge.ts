import { gapBetween } from "../../base/geometry";
import { type FrameObject, joinObjects, type Measure } from "./object";

// The firmware never joins two objects, so it reports a ball with a highlight as several.
export const usualMergeOf = (measure: Measure): number => (measure === "boxes" ? 2 : -1);

/** Makes one object of those of one color whose boxes are at most `distance` pixels apart. Lines and markers stay. */
export function mergeNearby(
  objects: readonly FrameObject[],
  measure: Measure,
  distance = usualMergeOf(measure),
): FrameObject[] {
  if (distance < 0) return [...objects];
  const merged: FrameObject[] = [];
  for (let object of objects) {
    // A box that has grown can reach others that it did not reach before.
    for (;;) {
      const near =
        object.line || object.heading !== undefined
          ? -1
          : merged.findIndex((other) => other.color === object.color && gapBetween(other, object) <= distance);
      if (near < 0) break;
      object = joinObjects(merged.splice(near, 1)[0]!, object, measure);
    }
    merged.push(object);
  }
  return merged;
}
