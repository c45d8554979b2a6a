import type { Range } from "../../base/geometry";
import type { Rgb } from "./picture";

/** Degrees from 0 up to 360. Gray has hue 0. */
export function hueOf(red: number, green: number, blue: number): number {
  const max = Math.max(red, green, blue);
  const chroma = max - Math.min(red, green, blue);
  if (chroma === 0) return 0;
  if (max === red) return (60 * (green - blue)) / chroma + (green < blue ? 360 : 0);
  if (max === green) return (60 * (blue - red)) / chroma + 120;
  return (60 * (red - green)) / chroma + 240;
}

/** Percent. */
export function saturationOf(red: number, green: number, blue: number): number {
  const max = Math.max(red, green, blue);
  return max === 0 ? 0 : (100 * (max - Math.min(red, green, blue))) / max;
}

/** Percent. */
export function valueOfRgb(red: number, green: number, blue: number): number {
  return (100 * Math.max(red, green, blue)) / 255;
}

export function rgbOf(hue: number, saturation: number, value: number): Rgb {
  const channel = (offset: number): number => {
    const sector = (offset + hue / 60) % 6;
    const fade = Math.max(0, Math.min(sector, 4 - sector, 1));
    return Math.round(2.55 * value * (1 - (saturation / 100) * fade));
  };
  return [channel(5), channel(3), channel(1)];
}

export function wrapHue(hue: number): number {
  return ((hue % 360) + 360) % 360;
}

/** The shorter way from one hue to another, in -180 … 180. */
export function hueOffset(from: number, to: number): number {
  return wrapHue(to - from + 180) - 180;
}

/** The degrees that a hue range covers, going up from its first end. */
export function hueSpan([from, to]: Range): number {
  return to >= from ? to - from : to + 360 - from;
}

export function inHueRange(hue: number, [from, to]: Range): boolean {
  if (from > to) return hue >= from || hue <= to;
  return (hue >= from && hue <= to) || hue + 360 === to;
}

/** Hue in degrees, which may wrap through 0; saturation and value in percent. */
export interface HsvRange {
  hue: Range;
  saturation: Range;
  value: Range;
}

export function inHsvRange(range: HsvRange, red: number, green: number, blue: number): boolean {
  const value = valueOfRgb(red, green, blue);
  if (value < range.value[0] || value > range.value[1]) return false;
  const saturation = saturationOf(red, green, blue);
  if (saturation < range.saturation[0] || saturation > range.saturation[1]) return false;
  return inHueRange(hueOf(red, green, blue), range.hue);
}
