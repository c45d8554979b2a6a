import type { Box } from "../../base/geometry";
import { hueOf, saturationOf } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import { isTransparent, type Picture } from "../pixels/picture";

export interface Sample {
  x: number;
  y: number;
  pixel: Rgb;
  hue: number;
  saturation: number;
  /** The highest channel. */
  brightness: number;
}

/** Evenly spaced pixels of a box, row by row. Transparent ones are undefined. */
export interface Grid {
  columns: number;
  samples: (Sample | undefined)[];
}

/** About `count` samples of a box that lies on the picture, or all its pixels if it has fewer. */
export function gridOf(picture: Picture, box: Box, count: number): Grid {
  const step = Math.max(1, Math.sqrt((box.width * box.height) / count));
  const along = (length: number): number => Math.min(Math.ceil(length / step), count);
  const [columns, rows] = [along(box.width), along(box.height)];
  const samples = Array.from({ length: columns * rows }, (_, index): Sample | undefined => {
    const x = box.x + Math.floor((((index % columns) + 0.5) * box.width) / columns);
    const y = box.y + Math.floor(((Math.floor(index / columns) + 0.5) * box.height) / rows);
    const at = (y * picture.width + x) * picture.channels;
    if (isTransparent(picture, at)) return undefined;
    const pixel: Rgb = [picture.data[at]!, picture.data[at + 1]!, picture.data[at + 2]!];
    return { x, y, pixel, hue: hueOf(...pixel), saturation: saturationOf(...pixel), brightness: Math.max(...pixel) };
  });
  return { columns, samples };
}

/** Up to `count` items, evenly spaced. */
export function thinned<T>(items: readonly T[], count: number): T[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, index) => items[Math.floor(((index + 0.5) * items.length) / length)]!);
}

export function highestBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.reduce((best, value, index) => (value > scores[best]! ? index : best), 0)]!;
}

/** The sample nearest to the mean. There must be at least one. */
export function mostTypical(samples: readonly Sample[]): Sample {
  const mean = (channel: 0 | 1 | 2): number =>
    samples.reduce((sum, { pixel }) => sum + pixel[channel], 0) / samples.length;
  const [red, green, blue] = [mean(0), mean(1), mean(2)];
  return highestBy(samples, ({ pixel }) => -Math.hypot(pixel[0] - red, pixel[1] - green, pixel[2] - blue));
}
