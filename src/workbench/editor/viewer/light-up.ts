import { bySlot, type Color } from "../../../vision/color/color";
import { swatchOf } from "../../../vision/color/swatch";
import type { Picture } from "../../../vision/pixels/picture";
import { classify } from "../../../vision/scanner/classify";
import { withAlpha } from "./pictures";

const DIMMED = 0.4;
// Lighter than the color itself, so that a dark one stands out too.
const WHITENED = 0.2;

/** `shown`, with the pixels that each color takes in `source` lit up in that color, and the others dimmed. */
export function lightUp(shown: Picture, source: Picture, colors: readonly Color[]): Picture {
  const paints = bySlot(colors).map((color) => swatchOf(color).map((value) => value + WHITENED * (255 - value)));
  const lit = withAlpha(shown);
  const slots = classify(source, colors);
  for (let pixel = 0; pixel < slots.length; pixel++) {
    const paint = slots[pixel] ? paints[slots[pixel]! - 1] : undefined;
    for (let channel = 0, at = 4 * pixel; channel < 3; channel++, at++)
      lit.data[at] = paint?.[channel] ?? DIMMED * lit.data[at]!;
  }
  return lit;
}
