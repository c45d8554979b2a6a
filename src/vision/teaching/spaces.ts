import type { Range } from "../../base/geometry";
import type { Color } from "../color/color";
import { hueOf, saturationOf, valueOfRgb, wrapHue } from "../pixels/hsv";
import { levelOf } from "../pixels/levels";
import type { Rgb } from "../pixels/picture";
import { ANY_LIGHT, type LightChange, SIMILAR_LIGHT } from "./lights";
import type { Block, Triple } from "./vote-grid";

/** A way to sort pixels into a grid of cells, in which a block of cells is a color. */
export interface Space {
  sizes: Triple<number>;
  /** How much other light a color in this space can allow for. */
  lightChange: LightChange;
  /** How much a rival counts as it might look in slightly other light, against how it looks now. */
  wariness: number;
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

/** The hue axis starts opposite the object's hue, so that no block has to wrap. */
export function hueSpace(typical: Rgb): Space {
  const start = Math.round(hueOf(...typical)) - 180;
  return {
    sizes: [360 / HUE_STEP, PERCENT_CELLS, PERCENT_CELLS],
    lightChange: ANY_LIGHT,
    wariness: 0.25,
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
export const GRAY_SPACE: Space = {
  sizes: [1, PERCENT_CELLS, PERCENT_CELLS],
  lightChange: SIMILAR_LIGHT,
  wariness: 0.03,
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
export const LEVEL_SPACE: Space = {
  sizes: [15, 15, 15],
  lightChange: SIMILAR_LIGHT,
  wariness: 0.03,
  chromaOf: (cell) => 16 * (Math.max(...cell) - Math.min(...cell)),
  cellOf: ([red, green, blue]) => [levelOf(red) - 1, levelOf(green) - 1, levelOf(blue) - 1],
  colorOf: (name, [red, green, blue]) => ({ name, red: levels(red), green: levels(green), blue: levels(blue) }),
};
