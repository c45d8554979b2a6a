// Measures a piece by a few dozen of its pixels, so that a match costs little beside the scan.

import type { Box } from "../../base/geometry";
import type { Picture, Rgb } from "../pixels/picture";
import type { Gauge } from "../pixels/tone";

const PROBE_STEPS = 12;
// How far outside an edge the background is clear of it: in pixels, and as a share of the object's size.
const BLUR = { pixels: 2, share: 0.1 };
// On the object's gauge.
const FULL_CONTRAST = 4;

export function pixelsOnGrid(picture: Picture, box: Box, side: number, isOwn: (at: number) => boolean): Rgb[] {
  const { width, channels, data } = picture;
  const pixels: Rgb[] = [];
  for (let row = 0.5; row < side; row++) {
    const y = box.y + Math.floor((row * box.height) / side);
    for (let column = 0.5; column < side; column++) {
      const at = (y * width + box.x + Math.floor((column * box.width) / side)) * channels;
      if (isOwn(at)) pixels.push([data[at]!, data[at + 1]!, data[at + 2]!]);
    }
  }
  return pixels;
}

/** Comes at the object from each side, and looks just outside where it is met. A patch of a smooth wall has no edge. */
export function contrastOf(picture: Picture, box: Box, isOwn: (at: number) => boolean, gauge: Gauge): number {
  const { width, height, channels, data } = picture;
  const outside = Math.round(BLUR.pixels + BLUR.share * Math.min(box.width, box.height));
  let [sum, count] = [0, 0];
  for (let side = 0; side < 4; side++) {
    const isLevel = side < 2;
    const inward = side % 2 === 0 ? 1 : -1;
    const start = isLevel ? box.x : box.y;
    const length = isLevel ? box.width : box.height;
    const limit = isLevel ? width : height;
    const stride = isLevel ? 1 : width;
    const step = Math.ceil(length / 2 / PROBE_STEPS);
    for (let lane = 1; lane < 4; lane++) {
      const origin = isLevel
        ? (box.y + Math.floor((lane * box.height) / 4)) * width
        : box.x + Math.floor((lane * box.width) / 4);
      let depth = 0;
      const first = inward > 0 ? start : start + length - 1;
      while (depth < length / 2 && !isOwn((origin + (first + inward * depth) * stride) * channels)) depth += step;
      const place = first + inward * (depth - outside);
      if (depth >= length / 2 || place < 0 || place >= limit) continue;
      const at = (origin + place * stride) * channels;
      sum += Math.min(1, gauge(data[at]!, data[at + 1]!, data[at + 2]!) / FULL_CONTRAST);
      count++;
    }
  }
  return count > 0 ? sum / count : 0;
}
