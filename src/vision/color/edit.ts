import { invalid } from "../../base/errors";
import type { Range } from "../../base/geometry";
import { takes } from "./classifier";
import { bySlot, type Color, fromSlots, SLOT_COUNT } from "./color";

/** The colors with `color` in place of the one of its name, or else in the first free slot. */
export function withColor(colors: readonly Color[], color: Color): Color[] {
  const slots = [...bySlot(colors), undefined];
  const named = slots.findIndex((other) => other?.name === color.name);
  const index = named >= 0 ? named : slots.indexOf(undefined);
  if (index >= SLOT_COUNT) {
    throw invalid(
      `All ${SLOT_COUNT} slots are taken, so there is no room for "${color.name}". Remove a color, or reuse a name.`,
    );
  }
  return fromSlots(slots.with(index, color));
}

/** The color with a range set by hand. It then reports all of that range, and keeps its look only while that still fits. */
export function withRange(color: Color, key: string, range: Range): Color {
  const { look, minMatch: _, ...ranged } = { ...color, [key]: range };
  const fits = look?.like.some(({ pixel }) => pixel && takes(ranged, ...pixel));
  return fits ? { ...ranged, look, minMatch: 0 } : ranged;
}

export function unusedName(colors: readonly Pick<Color, "name">[], wanted: string): string {
  let name = wanted;
  for (let count = 2; colors.some((color) => color.name === name); count++) name = `${wanted}${count}`;
  return name;
}

/** A color's size belongs to its object, and outlasts a change of its ranges. */
export function withSizeFrom(colors: readonly Color[], color: Color): Color {
  const size = colors.find(({ name }) => name === color.name)?.size;
  return size ? { ...color, size } : color;
}
