import { hueOffset, saturationOf } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import type { Sample } from "./samples";

export const PALEST_WITH_HUE = 20;
const WEAKEST_CHROMA = 24;

const SURFACE = { hue: 14, saturationShare: 1 / 3, gray: 30 };
const TWINS = { hue: 8, saturation: 10, brightnessShare: 0.15, brightness: 10 };

/** Whether a pixel is colorful enough for its hue to be more than noise. */
export function hasHue(pixel: Rgb): boolean {
  return saturationOf(...pixel) >= PALEST_WITH_HUE && Math.max(...pixel) - Math.min(...pixel) >= WEAKEST_CHROMA;
}

/** Gives a test for the pixels that could be the same surface as `seed`, in light or in shade. `lenience` scales it. */
export function likenessTo(seed: Sample, lenience = 1): (sample: Sample) => boolean {
  if (!hasHue(seed.pixel)) {
    return ({ pixel, brightness }) =>
      Math.abs(brightness - seed.brightness) <= lenience * SURFACE.gray && !hasHue(pixel);
  }
  return ({ hue, saturation, brightness }) =>
    Math.abs(hueOffset(seed.hue, hue)) <= lenience * SURFACE.hue &&
    Math.abs(saturation - seed.saturation) <= Math.min(lenience, 1) * seed.saturation * SURFACE.saturationShare &&
    Math.max(brightness / seed.brightness, seed.brightness / brightness) <= 1 + lenience;
}

/** Whether one shades into the other, as neighbors on one surface do. */
export function areTwins(a: Sample, b: Sample): boolean {
  const step = Math.max(TWINS.brightness, TWINS.brightnessShare * Math.max(a.brightness, b.brightness));
  if (Math.abs(a.brightness - b.brightness) > step) return false;
  if (!hasHue(a.pixel) || !hasHue(b.pixel)) return hasHue(a.pixel) === hasHue(b.pixel);
  return Math.abs(hueOffset(a.hue, b.hue)) <= TWINS.hue && Math.abs(a.saturation - b.saturation) <= TWINS.saturation;
}
