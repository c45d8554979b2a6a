import { clamp, type Range } from "../../../base/geometry";
import { type Color, isHueColor } from "../../../vision/color/color";
import { swatchOf } from "../../../vision/color/swatch";
import { hueOf, saturationOf, valueOfRgb, wrapHue } from "../../../vision/pixels/hsv";
import { levelOf } from "../../../vision/pixels/levels";
import { hasHue } from "../../../vision/pixels/tone";

/** A starting point for the same color as the other kind of range. The two kinds cannot match exactly. */
export function otherKindOf(color: Color): Color {
  const pixel = swatchOf(color);
  const { name, slot, size, split } = color;
  const named = { name, ...(slot && { slot }), ...(size && { size }), ...(split && { split }) };
  if (isHueColor(color)) {
    const around = (value: number): Range => [
      16 * Math.max(1, levelOf(value) - 2),
      16 * Math.min(15, levelOf(value) + 2),
    ];
    return { ...named, red: around(pixel[0]), green: around(pixel[1]), blue: around(pixel[2]) };
  }
  if (!hasHue(pixel)) {
    const value = Math.round(valueOfRgb(...pixel));
    const values: Range = [clamp(value - 15, 0, 100), clamp(value + 15, 0, 100)];
    return { ...named, hue: [0, 360], saturation: [0, 20], value: values };
  }
  const hue = Math.round(hueOf(...pixel));
  const saturation: Range = [Math.round(saturationOf(...pixel) / 2), 100];
  return { ...named, hue: [wrapHue(hue - 12), wrapHue(hue + 12)], saturation, value: [25, 100] };
}
