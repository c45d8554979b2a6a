// Large objects are looked for in a fraction of the pixels, and only their boxes are measured in all.

import { areaOf, centerOf, round } from "../../base/geometry";
import { limitOf, type StepTable, slotOf } from "../color/step-table";
import type { FrameObject } from "../objects/object";
import type { Picture } from "../pixels/picture";

// The taught object keeps this many pixels on a side. Fewer is faster, and loses objects that have receded.
const FEWEST_PIXELS = 20;
const WIDEST_STRIDE = 4;

export const strideFor = (side: number): number =>
  Math.max(1, Math.min(WIDEST_STRIDE, Math.floor(side / FEWEST_PIXELS)));

/** A whole picture, and how it is searched. */
export type Coarse = { picture: Picture; stride: number; table: StepTable };

/** An object of the thinned picture in the whole one, where each side of its box moves out as far as its color goes. */
export function enlarged(object: FrameObject, step: number, { picture, stride, table }: Coarse): FrameObject {
  if (stride === 1) return object;
  const { width, height } = picture;
  const hasOwn = (left: number, top: number, right: number, bottom: number): boolean => {
    for (let y = top; y <= bottom; y++)
      for (let x = left; x <= right; x++) {
        const code = table.codeOf(table.cellAt(picture, y * width + x));
        if (code < limitOf(step) && slotOf(code) === object.slot) return true;
      }
    return false;
  };
  let [left, top] = [stride * object.x, stride * object.y];
  let [right, bottom] = [left + stride * (object.width - 1), top + stride * (object.height - 1)];
  for (let gap = 1; gap < stride; gap++) {
    if (left > 0 && hasOwn(left - 1, top, left - 1, bottom)) left--;
    if (top > 0 && hasOwn(left, top - 1, right, top - 1)) top--;
    if (right < width - 1 && hasOwn(right + 1, top, right + 1, bottom)) right++;
    if (bottom < height - 1 && hasOwn(left, bottom + 1, right, bottom + 1)) bottom++;
  }
  const box = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  // Its center moves with the middle of its box.
  const centerAlong = (key: "cx" | "cy"): number =>
    round(centerOf(box)[key] + stride * (object[key] - centerOf(object)[key]), 2);
  const area = Math.min(object.area * stride ** 2, areaOf(box));
  return { ...object, ...box, cx: centerAlong("cx"), cy: centerAlong("cy"), area, fill: round(area / areaOf(box), 3) };
}
