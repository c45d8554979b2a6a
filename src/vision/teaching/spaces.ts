import type { Range } from "../../base/geometry";
import type { Color } from "../color/color";
import { hueOf, saturationOf, valueOfRgb, wrapHue } from "../pixels/hsv";
import { levelOf } from "../pixels/levels";
import type { Rgb } from "../pixels/picture";
import { hasHue, vividnessOf } from "../pixels/tone";

export type Triple<T> = readonly [T, T, T];

export const AXES = [0, 1, 2] as const;

/** The first and last cell on each axis. */
export type Block = Triple<Range>;

/** A way to sort pixels into a grid of cells, in which a block of cells is a color. */
export interface Space {
  sizes: Triple<number>;
  /** How many cells other light usually moves the object along each axis. */
  drift: Triple<number>;
  /** What it costs at first to take all of the background, against losing two thirds of the object. */
  wariness: number;
  /** Its first axis is hue, along which all cells are equally colorful. */
  hasHue: boolean;
  cellOf(pixel: Rgb): Triple<number>;
  /** The spread between the highest and the lowest channel of a cell's pixels, 0–255. */
  chromaOf(cell: Triple<number>): number;
  colorOf(name: string, block: Block): Color;
}

const HUE_STEP = 2;
const PERCENT_STEP = 4;
const PERCENT_CELLS = 100 / PERCENT_STEP;

const percentCell = (percent: number): number => Math.min(Math.floor(percent / PERCENT_STEP), PERCENT_CELLS - 1);
const percents = ([low, high]: Range): Range => [low * PERCENT_STEP, (high + 1) * PERCENT_STEP];

const hsvChroma = (cell: Triple<number>): number => (255 * (cell[1] + 0.5) * (cell[2] + 0.5)) / PERCENT_CELLS ** 2;

// How far other light usually moves an object, in degrees, percent and 0–255. More makes wider ranges, which hold up in
// other light and take more background. The duller a color, the more its hue is noise.
const DRIFT = {
  hue: { degrees: 6, ifDull: 1.5, saturation: 8, value: 18 },
  gray: { saturation: 4, value: 8 },
  levels: { least: 10, share: 0.1 },
};
// Higher makes narrower ranges. Levels are coarse, and a small object needs all its rows to be seen at all.
const WARINESS = { hsv: 5, levels: 2 };

/** The hue axis starts opposite the object's hue, so that no block has to wrap. */
function hueSpace(typical: Rgb): Space {
  const start = Math.round(hueOf(...typical)) - 180;
  return {
    sizes: [360 / HUE_STEP, PERCENT_CELLS, PERCENT_CELLS],
    drift: [
      (DRIFT.hue.degrees + DRIFT.hue.ifDull / vividnessOf(typical)) / HUE_STEP,
      DRIFT.hue.saturation / PERCENT_STEP,
      DRIFT.hue.value / PERCENT_STEP,
    ],
    wariness: WARINESS.hsv,
    hasHue: true,
    chromaOf: hsvChroma,
    cellOf: ([red, green, blue]) => [
      Math.floor(wrapHue(hueOf(red, green, blue) - start) / HUE_STEP),
      percentCell(saturationOf(red, green, blue)),
      percentCell(valueOfRgb(red, green, blue)),
    ],
    colorOf: (name, [[low, high], saturation, value]) => ({
      name,
      hue:
        (high + 1 - low) * HUE_STEP === 360
          ? [0, 360]
          : [wrapHue(start + low * HUE_STEP), wrapHue(start + (high + 1) * HUE_STEP)],
      saturation: percents(saturation),
      value: percents(value),
    }),
  };
}

/** Gray, white and black have no hue. */
const GRAY_SPACE: Space = {
  sizes: [1, PERCENT_CELLS, PERCENT_CELLS],
  drift: [1, DRIFT.gray.saturation / PERCENT_STEP, DRIFT.gray.value / PERCENT_STEP],
  wariness: WARINESS.hsv,
  hasHue: false,
  chromaOf: hsvChroma,
  cellOf: (pixel) => [0, percentCell(saturationOf(...pixel)), percentCell(valueOfRgb(...pixel))],
  colorOf: (name, [, saturation, value]) => ({
    name,
    hue: [0, 360],
    saturation: [0, percents(saturation)[1]],
    value: percents(value),
  }),
};

const levels = ([low, high]: Range): Range => [(low + 1) * 16, (high + 1) * 16];

/** The firmware's levels. */
function levelSpace([red, green, blue]: Rgb): Space {
  const driftOf = (value: number): number => (DRIFT.levels.least + DRIFT.levels.share * value) / 16;
  return {
    sizes: [15, 15, 15],
    drift: [driftOf(red), driftOf(green), driftOf(blue)],
    wariness: WARINESS.levels,
    hasHue: false,
    chromaOf: (cell) => 16 * (Math.max(...cell) - Math.min(...cell)),
    cellOf: (pixel) => [levelOf(pixel[0]) - 1, levelOf(pixel[1]) - 1, levelOf(pixel[2]) - 1],
    colorOf: (name, block) => ({ name, red: levels(block[0]), green: levels(block[1]), blue: levels(block[2]) }),
  };
}

export function spaceFor(typical: Rgb, hueColors: boolean): Space {
  if (!hueColors) return levelSpace(typical);
  return hasHue(typical) ? hueSpace(typical) : GRAY_SPACE;
}

export function blockAround([a, b, c]: Triple<number>): Block {
  return [
    [a, a],
    [b, b],
    [c, c],
  ];
}
