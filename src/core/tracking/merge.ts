import { centerOf, gapBetween, round, union } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";

// The firmware never joins two objects, so it reports a ball with a highlight as several.
const PACKET_DISTANCE = 2;

function join(a: FrameObject, b: FrameObject): FrameObject {
  const box = union(a, b);
  const boxArea = box.width * box.height;
  const { color, slot } = a;
  if (a.fill === undefined) return { color, slot, ...box, ...centerOf(box), area: boxArea };
  const area = a.area + b.area;
  const mean = (key: "cx" | "cy"): number => round((a[key] * a.area + b[key] * b.area) / area, 2);
  // The parts' second moments are gone, so the larger part's angle stands for the whole.
  const { angle } = a.area >= b.area ? a : b;
  return { color, slot, ...box, cx: mean("cx"), cy: mean("cy"), area, angle, fill: round(area / boxArea, 3) };
}

/**
 * Makes one object of those of one color whose boxes are at most `wanted` pixels apart. Lines stay as they are.
 * Undefined means 2 for the objects of a packet, and no merging for others.
 */
export function mergeNearby(objects: readonly FrameObject[], wanted: number | undefined): FrameObject[] {
  const distance = wanted ?? (objects[0]?.raw ? PACKET_DISTANCE : -1);
  if (distance < 0) return [...objects];
  const merged: FrameObject[] = [];
  for (let object of objects) {
    // A box that has grown can reach others that it did not reach before.
    for (;;) {
      const near = object.line
        ? -1
        : merged.findIndex((other) => other.slot === object.slot && gapBetween(other, object) <= distance);
      if (near < 0) break;
      object = join(merged.splice(near, 1)[0]!, object);
    }
    merged.push(object);
  }
  return merged;
}
