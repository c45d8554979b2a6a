import type { Range } from "../../base/geometry";
import type { HsvRange } from "../pixels/hsv";
import { levelOf } from "../pixels/levels";
import type { Look } from "./look";

interface Named {
  name: string;
  /** 1–8. Present only where unused slots come before the color; otherwise it follows the color before it. */
  slot?: number;
  /** Teaching sets it. The color's objects then have a `match`, and pieces of one object are joined. */
  look?: Look;
  /** With a `look`: objects that match less are not reported. */
  minMatch?: number;
  /** On the precise engine: objects that touch are separated. */
  split?: boolean;
  /** Its objects' real width, in the user's unit. They then have a `distance`. */
  size?: number;
}

/** Ranges in 0–255, compared as levels. */
export interface RgbColor extends Named {
  red: Range;
  green: Range;
  blue: Range;
}

/** Only the precise engine takes it. */
export interface HueColor extends Named, HsvRange {}

export type { HsvRange };

export type Color = RgbColor | HueColor;

export const SLOT_COUNT = 8;
export const RGB_CHANNELS = ["red", "green", "blue"] as const;

export const DEFAULT_COLORS: readonly RgbColor[] = [
  { name: "red", red: [144, 240], green: [16, 64], blue: [16, 64] },
  { name: "green", red: [16, 80], green: [144, 240], blue: [16, 96] },
  { name: "blue", red: [16, 80], green: [16, 160], blue: [144, 240] },
];

export function byChannel(rangeOf: (channel: (typeof RGB_CHANNELS)[number]) => Range): Omit<RgbColor, keyof Named> {
  return { red: rangeOf("red"), green: rangeOf("green"), blue: rangeOf("blue") };
}

export function levelsOf([low, high]: Range): Range {
  return [levelOf(low), levelOf(high)];
}

export function isHueColor(color: Color): color is HueColor {
  return "hue" in color;
}

export function isRgbColor(color: Color): color is RgbColor {
  return !isHueColor(color);
}

export function defaultName(slot: number): string {
  return `color${slot}`;
}

/** The colors by slot: index 0 is slot 1, and an unused slot is undefined. */
export function bySlot<T extends Color>(colors: readonly T[]): (T | undefined)[] {
  const slots: (T | undefined)[] = [];
  for (const color of colors) slots[color.slot === undefined ? slots.length : color.slot - 1] = color;
  return Array.from(slots);
}

/** The inverse of `bySlot`. */
export function fromSlots(slots: readonly (Color | undefined)[]): Color[] {
  return slots.flatMap((color, index) => {
    if (!color) return [];
    const { slot: _, ...unplaced } = color;
    return [index === 0 || slots[index - 1] ? unplaced : { ...unplaced, slot: index + 1 }];
  });
}
