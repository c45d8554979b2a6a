import type { HsvRange } from "../color/color";
import { hsvOf } from "../color/lessons";
import { hueOf, hueOffset, hueSpan, saturationOf, valueOfRgb, wrapHue } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import { meanOf } from "../pixels/samples";
import { type Gauge, gaugeOf } from "../pixels/tone";

// On the gauge of the kept part. Parts that differ less are one surface in light and shade; lower cuts more in vain.
const LEAST_APART = 0.7;
// On the taught color's gauge. A part that is further off could not match anyway.
const FARTHEST_KEPT = 2;
const FEWEST_PIXELS = 8;

/** Otsu's threshold: the one that leaves the two sides furthest apart, for their sizes. NaN if all are equal. */
function thresholdOf(values: readonly number[]): number {
  const sorted = new Float32Array(values).sort();
  const total = sorted.reduce((sum, value) => sum + value, 0);
  let [threshold, best, below] = [Number.NaN, 0, 0];
  for (let count = 1; count < sorted.length; count++) {
    below += sorted[count - 1]!;
    const rest = sorted.length - count;
    const spread = count * rest * (below / count - (total - below) / rest) ** 2;
    if (spread <= best) continue;
    best = spread;
    threshold = (sorted[count - 1]! + sorted[count]!) / 2;
  }
  return threshold;
}

/**
 * Parts of a range that may free an object from the background that it has run into, the likeliest first. Each cuts the
 * piece's `pixels` in two along one axis, and keeps the side that is nearer to the taught color.
 */
export function narrowerRanges(range: HsvRange, pixels: readonly Rgb[], toTaught: Gauge): HsvRange[] {
  if (pixels.length < FEWEST_PIXELS) return [];
  const middleHue = range.hue[0] + hueSpan(range.hue) / 2;
  const axes = [
    { key: "hue", of: (pixel: Rgb) => hueOffset(middleHue, hueOf(pixel[0], pixel[1], pixel[2])) },
    { key: "saturation", of: (pixel: Rgb) => saturationOf(pixel[0], pixel[1], pixel[2]) },
    { key: "value", of: (pixel: Rgb) => valueOfRgb(pixel[0], pixel[1], pixel[2]) },
  ] as const;
  const cuts = axes.flatMap(({ key, of }) => {
    const values = pixels.map(of);
    const threshold = thresholdOf(values);
    const sides = [true, false].map((isLow) => pixels.filter((_, index) => values[index]! < threshold === isLow));
    if (sides.some(({ length }) => length === 0) || (key === "hue" && hueSpan(range.hue) === 360)) return [];
    const [low, high] = sides.map(meanOf) as [Rgb, Rgb];
    const keepsLow = toTaught(...low) < toTaught(...high);
    const [kept, dropped] = keepsLow ? [low, high] : [high, low];
    const apart = gaugeOf(kept)(...dropped);
    if (apart < LEAST_APART || toTaught(...kept) > FARTHEST_KEPT) return [];
    const end = key === "hue" ? wrapHue(Math.round(middleHue + threshold)) : Math.round(threshold);
    return [{ apart, range: { ...hsvOf(range), [key]: keepsLow ? [range[key][0], end] : [end, range[key][1]] } }];
  });
  return cuts.sort((a, b) => b.apart - a.apart).map((cut) => cut.range);
}
