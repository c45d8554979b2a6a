import { areRivals, takes } from "../color/classifier";
import { bySlot, type Color, fromSlots } from "../color/color";
import { withColor } from "../color/edit";
import type { Rgb } from "../pixels/picture";

const MOST_HIDDEN_SHARE = 0.25;

/** The colors with a newly taught one among them. It goes ahead of any that would hide its object's `pixels`. */
export function placed(colors: readonly Color[], taught: Color, pixels: readonly Rgb[]): Color[] {
  const slots = bySlot(withColor(colors, taught));
  const place = slots.findIndex((color) => color?.name === taught.name);
  const hides = (color: Color): boolean =>
    !areRivals(color, taught) &&
    pixels.filter((pixel) => takes(color, ...pixel)).length > MOST_HIDDEN_SHARE * pixels.length;
  const hiding = slots.slice(0, place).findIndex((color) => color && hides(color));
  if (hiding >= 0) slots.splice(hiding, 0, ...slots.splice(place, 1));
  return fromSlots(slots);
}
