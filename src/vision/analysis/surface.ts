// Measures a patch by a few dozen of its pixels, so that this costs little beside the scan.

import type { Box } from "../../base/geometry";
import { limitOf, STEP_COUNT, slotOf, stepAt, stepOf, toleranceAt } from "../color/step-table";
import type { Rgb } from "../pixels/picture";
import { gaugeOf, lightOf } from "../pixels/tone";
import type { StepMap } from "../scanner/step-map";

/** Distances are on the gauge of its own mean color, and the ring is what lies just around it. */
export interface Surface {
  /** Its mean color, in which the middle of its box counts most: a rim is mixed with the background. */
  pixel: Rgb;
  /** 0–1: how much of that middle it fills. */
  middle: number;
  /** Its pixels' mean step, and their mean distance. */
  innerStep: number;
  spread: number;
  /** 0–1: how much of the ring stands out, and how much of it melts into the patch. */
  contrast: number;
  blend: number;
  /** The ring's mean step, and its light beside the patch's. */
  ringStep: number;
  ringLight: number;
  /** How much of the way to the ring's color is gone right at the edge. */
  sharpness: number;
}

const SAMPLES = { across: 6, lanes: 4, depths: 12 };
// How far outside an edge the background is clear of it: in pixels, and as a share of the object's size.
const BLUR = { pixels: 2, share: 0.1 };
const FULL_CONTRAST = toleranceAt(STEP_COUNT - 1);

const own = new Int32Array(SAMPLES.across ** 2);
const WEIGHTS = Array.from(
  { length: SAMPLES.across },
  (_, index) => Math.sin((Math.PI * (index + 0.5)) / SAMPLES.across) ** 2 / (SAMPLES.across / 2),
);

/** Undefined for a patch that is too sparse to be met. */
export function surfaceOf(map: StepMap, box: Box, slot: number, step: number, isPart: boolean): Surface | undefined {
  const { picture, codes } = map;
  const { width, height, channels, data } = picture;
  const limit = limitOf(step);
  const isOwn = (at: number): boolean => codes[at]! < limit && slotOf(codes[at]!) === slot;
  let [count, middle, red, green, blue, steps] = [0, 0, 0, 0, 0, 0];
  for (let row = 0; row < SAMPLES.across; row++) {
    const start = (box.y + Math.floor(((row + 0.5) * box.height) / SAMPLES.across)) * width + box.x;
    for (let column = 0; column < SAMPLES.across; column++) {
      const at = start + Math.floor(((column + 0.5) * box.width) / SAMPLES.across);
      if (!isOwn(at)) continue;
      const weight = WEIGHTS[row]! * WEIGHTS[column]!;
      own[count++] = at;
      middle += weight;
      red += weight * data[at * channels]!;
      green += weight * data[at * channels + 1]!;
      blue += weight * data[at * channels + 2]!;
      steps += stepOf(codes[at]!);
    }
  }
  if (count === 0) return undefined;
  const pixel: Rgb = [Math.round(red / middle), Math.round(green / middle), Math.round(blue / middle)];
  const gauge = gaugeOf(pixel);
  const distanceAt = (at: number): number =>
    gauge(data[at * channels]!, data[at * channels + 1]!, data[at * channels + 2]!);
  let spread = 0;
  for (let index = 0; index < count; index++) spread += distanceAt(own[index]!);

  // Comes at the patch from each side, and looks outside where it is met. A patch of a smooth wall has no edge.
  const outside = Math.round(BLUR.pixels + BLUR.share * Math.min(box.width, box.height));
  let [probes, contrast, blend, ringStep, ringLight, rise, whole] = [0, 0, 0, 0, 0, 0, 0];
  for (let side = 0; side < 4; side++) {
    const isLevel = side < 2;
    const inward = side % 2 === 0 ? 1 : -1;
    const length = isLevel ? box.width : box.height;
    const first = (isLevel ? box.x : box.y) + (inward > 0 ? 0 : length - 1);
    const stride = isLevel ? 1 : width;
    const pace = Math.ceil(length / 2 / SAMPLES.depths);
    for (let lane = 1; lane <= SAMPLES.lanes; lane++) {
      const share = lane / (SAMPLES.lanes + 1);
      const origin = isLevel ? (box.y + Math.floor(share * box.height)) * width : box.x + Math.floor(share * box.width);
      let depth = 0;
      while (depth < length / 2 && !isOwn(origin + (first + inward * depth) * stride)) depth += pace;
      const place = first + inward * (depth - outside);
      if (depth >= length / 2 || place < 0 || place >= (isLevel ? width : height)) continue;
      const at = origin + place * stride;
      // Where a part of a clump touches its like, it has no edge to show.
      if (isPart && isOwn(at)) continue;
      const distance = distanceAt(at);
      probes++;
      contrast += Math.min(1, distance / FULL_CONTRAST);
      blend += 1 / (1 + distance * distance);
      // A pixel that is nearer to another taught color has that one's step.
      ringStep += Math.max(stepOf(codes[at]!), slotOf(codes[at]!) === slot ? 0 : stepAt(distance));
      ringLight += lightOf(data[at * channels]!, data[at * channels + 1]!, data[at * channels + 2]!);
      whole += distance;
      rise +=
        distanceAt(at + inward * (outside >> 1) * stride) -
        distanceAt(at + inward * (outside + (depth + 1 < length ? 1 : 0)) * stride);
    }
  }
  const per = 1 / (probes || 1);
  return {
    pixel,
    middle,
    innerStep: steps / count,
    spread: spread / count,
    contrast: contrast * per,
    blend: probes ? blend * per : 1,
    ringStep: ringStep * per,
    ringLight: probes ? ringLight * per - lightOf(...pixel) : 0,
    sharpness: rise / (whole || 1),
  };
}
