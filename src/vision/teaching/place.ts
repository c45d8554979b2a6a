import { lookOf, takes } from "../color/classifier";
import { bySlot, type Color, fromSlots } from "../color/color";
import { withColor } from "../color/edit";
import { pixelsOf } from "../color/look";
import { distanceTo, SAME_COLOR } from "../color/step-table";
import type { Rgb } from "../pixels/picture";

/** The colors with a newly taught one among them. It goes ahead of any that would hide its object, which has this `pixel`. */
export function placed(colors: readonly Color[], taught: Color, pixel: Rgb): Color[] {
  const slots = bySlot(withColor(colors, taught));
  const place = slots.findIndex((color) => color?.name === taught.name);
  const hides = (color: Color): boolean =>
    lookOf(color) ? distanceTo(pixelsOf(color.look!.like), pixel) < SAME_COLOR : takes(color, ...pixel);
  const hiding = slots.slice(0, place).findIndex((color) => color && hides(color));
  if (hiding >= 0) slots.splice(hiding, 0, ...slots.splice(place, 1));
  return fromSlots(slots);
}
