import type { Range } from "../../base/geometry";
import { hueSpan, rgbOf, wrapHue } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import { takes } from "./classifier";
import { type Color, isRgbColor } from "./color";

const UNKNOWN_COLOR: Rgb = [255, 0, 255];

const middle = ([low, high]: Range): number => Math.round((low + high) / 2);

/** One pixel value that stands for a color, such as in an overlay. A camera's stored colors are unknown. */
export function swatchOf(color: Color | undefined): Rgb {
  if (!color) return UNKNOWN_COLOR;
  const taught = color.look?.like[0]?.pixel;
  if (taught && takes(color, ...taught)) return taught;
  if (isRgbColor(color)) return [middle(color.red), middle(color.green), middle(color.blue)];
  const span = hueSpan(color.hue);
  if (span === 360) return rgbOf(0, color.saturation[0], middle(color.value));
  // Hue ranges reach far into pale and dark; people know the color by its vivid end.
  const vivid = ([low, high]: Range): number => (low + 3 * high) / 4;
  return rgbOf(wrapHue(color.hue[0] + span / 2), vivid(color.saturation), vivid(color.value));
}
