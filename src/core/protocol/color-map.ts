import { AvrcamError, invalid } from "../../base/errors";
import type { Range } from "../../base/geometry";
import { readByte } from "../../base/validate";
import {
  bySlot,
  type Color,
  defaultName,
  fromSlots,
  isHueColor,
  levelsOf,
  RGB_CHANNELS,
  SLOT_COUNT,
} from "../../vision/color/color";
import { describeOverlap } from "../../vision/color/overlap";
import { LEVEL_COUNT } from "../../vision/pixels/levels";

/** 16 red, 16 green and 16 blue values: for each level, the mask of the slots that accept it. */
export type ColorMap = readonly number[];

export const COLOR_MAP_LENGTH = 3 * LEVEL_COUNT;

/** Slot 1 is 0x80 and slot 8 is 0x01. */
function maskOf(slot: number): number {
  return 0x100 >> slot;
}

/** For each channel, the levels that all the slots in `mask` accept. Level 0 never comes from the sensor. */
function levelsTaken(map: ColorMap, mask: number): number[][] {
  const levels = Array.from({ length: LEVEL_COUNT - 1 }, (_, index) => index + 1);
  return RGB_CHANNELS.map((_, channel) =>
    levels.filter((level) => (map[channel * LEVEL_COUNT + level]! & mask) === mask),
  );
}

// The firmware reports a pixel that two slots share as slot 1, whichever they are.
function refuseOverlap(map: ColorMap, nameOf: (slot: number) => string): void {
  for (let first = 1; first < SLOT_COUNT; first++) {
    for (let second = first + 1; second <= SLOT_COUNT; second++) {
      const [red, green, blue] = levelsTaken(map, maskOf(first) | maskOf(second)).map(([lowest]) => lowest);
      if (!red || !green || !blue) continue;
      const pixel = [red * 16, green * 16, blue * 16] as const;
      throw invalid(describeOverlap({ first: nameOf(first), second: nameOf(second), pixel }));
    }
  }
}

export function mapFromColors(colors: readonly Color[]): ColorMap {
  const map = new Array<number>(COLOR_MAP_LENGTH).fill(0);
  const slots = bySlot(colors);
  for (const [index, color] of slots.entries()) {
    if (!color) continue;
    if (isHueColor(color)) {
      throw new AvrcamError(
        "UNSUPPORTED",
        `"${color.name}" is a hue range, which needs a virtual camera with Tracking set to "Precise". Give it red, green and blue ranges.`,
      );
    }
    for (const [channel, key] of RGB_CHANNELS.entries()) {
      const [low, high] = levelsOf(color[key]);
      for (let level = low; level <= high; level++) map[channel * LEVEL_COUNT + level]! |= maskOf(index + 1);
    }
  }
  refuseOverlap(map, (slot) => slots[slot - 1]?.name ?? defaultName(slot));
  return map;
}

/** A slot whose levels have gaps is given as the range from its lowest level to its highest. */
export function colorsFromMap(map: ColorMap): Color[] {
  const slots = Array.from({ length: SLOT_COUNT }, (_, index) => {
    const [red, green, blue] = levelsTaken(map, maskOf(index + 1)).map((levels): Range | undefined =>
      levels.length > 0 ? [Math.min(...levels) * 16, Math.max(...levels) * 16] : undefined,
    );
    return red && green && blue ? { name: defaultName(index + 1), red, green, blue } : undefined;
  });
  return fromSlots(slots);
}

export function readColorMap(values: ArrayLike<unknown>): ColorMap {
  if (values.length !== COLOR_MAP_LENGTH) {
    throw invalid(
      `A color map has ${COLOR_MAP_LENGTH} values (16 red, 16 green, 16 blue), but this one has ${values.length}.`,
    );
  }
  const map = Array.from(values, (value, index) => readByte(value, `Value ${index + 1} of the color map`));
  refuseOverlap(map, defaultName);
  return map;
}
