import { clamp } from "../../base/geometry";
import { memoized } from "../../base/memoized";
import { isTransparent, type Picture, type Rgb } from "../pixels/picture";
import { type Gauge, gaugeOf, hasHue } from "../pixels/tone";
import { Classifier, lookOf, takes } from "./classifier";
import type { Color } from "./color";
import { reachesBeyondRange } from "./lessons";
import { pixelsOf, type Traits } from "./look";

// The tolerances at which a picture is cut, on `reachOf`. More of them box more objects well, and take longer.
const TOLERANCE = { first: 0.9, growth: 1.35 };
export const STEP_COUNT = 6;
// Light changes more from picture to picture than across one object, and few other things are more vivid than it.
const LEEWAY = { light: 1.5, vivid: 2 };
// A camera clips the strongest channel of a bright color, which bends its hue: red in the sun looks orange.
const CLIPPED = { from: 243, by: 1.6 };
/** On `reachOf`. Objects that are nearer have the same color: of two colors taught on them, the earlier takes both. */
export const SAME_COLOR = 0.4;
/** The same for objects that may well be of one kind, in other light. */
export const KINDRED_COLOR = 1;

const TRANSPARENT_CELL = 1 << 18;
export const STEP_TABLE_SIZE = TRANSPARENT_CELL + 16;

// A code is 16 × step + slot. So those up to a step are those below a limit.
export const UNJUDGED = 0;
export const limitOf = (step: number): number => 16 * (step + 1);
export const stepOf = (code: number): number => code >> 4;
export const slotOf = (code: number): number => code & 15;
const NO_COLOR = limitOf(STEP_COUNT);

export const toleranceAt = (step: number): number => TOLERANCE.first * TOLERANCE.growth ** step;

/** The first step that takes a distance. `STEP_COUNT` if none does. */
export function stepAt(distance: number): number {
  let step = 0;
  for (let tolerance = TOLERANCE.first; step < STEP_COUNT && distance > tolerance; step++)
    tolerance *= TOLERANCE.growth;
  return step;
}

export const plainReachOf = (pixel: Rgb): Gauge => gaugeOf(pixel, LEEWAY.light, LEEWAY.vivid);

/** How far a pixel is from the color of a taught object, as that may look in another picture. */
export function reachOf(pixel: Rgb): Gauge {
  const gauge = plainReachOf(pixel);
  const brightest = Math.max(...pixel);
  if (brightest < CLIPPED.from || !hasHue(pixel)) return gauge;
  const dimmed = (value: number): number => Math.round(value === brightest ? value : value / CLIPPED.by);
  const unclipped = plainReachOf([dimmed(pixel[0]), dimmed(pixel[1]), dimmed(pixel[2])]);
  return (red, green, blue) => Math.min(gauge(red, green, blue), unclipped(red, green, blue));
}

/** The same for a color of an example, as far as that example reaches. */
export function narrowedReachOf(pixel: Rgb, { narrowing = 1 }: Traits): Gauge {
  const reach = reachOf(pixel);
  return narrowing === 1 ? reach : (red, green, blue) => narrowing * reach(red, green, blue);
}

export const distanceTo = (taught: readonly Rgb[], pixel: Rgb): number =>
  Math.min(...taught.map((each) => reachOf(each)(...pixel)));

/** Whether a range takes the middle of a cell, or its grayest pixel: in the dark, that is far paler. */
function reaches(color: Color, red: number, green: number, blue: number): boolean {
  const grayer = (value: number): number => clamp((red + green + blue) / 3, value - 2, value + 1);
  return takes(color, red, green, blue) || takes(color, grayer(red), grayer(green), grayer(blue));
}

const tableOf = memoized(({ slots }: Classifier): StepTable => new StepTable(slots));

/** For each cell of 4 × 4 × 4 pixel values: which taught color is nearest, and within which step of tolerance. */
export class StepTable {
  /** Cells are judged when a pixel first falls into them: most never are, and judging all would hold up other flows. */
  readonly codes = new Uint8Array(STEP_TABLE_SIZE);
  /** By slot. Undefined for a color that was set by hand. */
  private readonly gauges: (Gauge[] | undefined)[];
  private readonly areFree: boolean[];

  constructor(private readonly slots: readonly (Color | undefined)[]) {
    const examples = slots.map((color) => lookOf(color)?.like);
    const isTaken = (pixel: Rgb, index: number): boolean =>
      examples.slice(0, index).some((earlier) => distanceTo(pixelsOf(earlier ?? []), pixel) < SAME_COLOR);
    const gaugesOf = (example: Traits, index: number): Gauge[] => {
      const { pixel, rim } = example;
      const own = !pixel || isTaken(pixel, index) ? [] : rim ? [pixel, rim] : [pixel];
      return own.map((each) => narrowedReachOf(each, example));
    };
    this.gauges = examples.map((own, index) => own?.flatMap((example) => gaugesOf(example, index)));
    this.areFree = slots.map((color) => Boolean(color?.minMatch) && reachesBeyondRange(color!));
    this.codes[TRANSPARENT_CELL] = NO_COLOR;
  }

  /** It is kept for as long as these colors' classifier is. */
  static of(colors: readonly Color[]): StepTable {
    return tableOf(Classifier.of(colors));
  }

  /** `index` counts pixels, row by row. */
  cellAt(picture: Picture, index: number): number {
    const { channels, data } = picture;
    const at = index * channels;
    if (isTransparent(picture, at)) return TRANSPARENT_CELL;
    return (data[at]! >> 2) | ((data[at + 1]! >> 2) << 6) | ((data[at + 2]! >> 2) << 12);
  }

  codeOf(cell: number): number {
    this.codes[cell] ||= this.judge(4 * (cell & 63) + 2, 4 * ((cell >> 6) & 63) + 2, 4 * (cell >> 12) + 2);
    return this.codes[cell]!;
  }

  private judge(red: number, green: number, blue: number): number {
    let code = NO_COLOR;
    let nearest = Infinity;
    for (let index = 0; index < this.slots.length; index++) {
      const color = this.slots[index];
      const gauges = this.gauges[index];
      if (!color || !(this.areFree[index] || reaches(color, red, green, blue))) continue;
      if (!gauges) break;
      let distance = Number.MAX_VALUE;
      for (const gauge of gauges) distance = Math.min(distance, gauge(red, green, blue));
      // With no minMatch a color reports all of its range, so there is one step only.
      const step = color.minMatch ? stepAt(distance) : 0;
      if (distance >= nearest || (step === STEP_COUNT && this.areFree[index])) continue;
      nearest = distance;
      code = 16 * Math.min(step, STEP_COUNT - 1) + index + 1;
    }
    return code;
  }
}
