import type { Range } from "../../base/geometry";
import { inHsvRange } from "../pixels/hsv";
import { levelOf } from "../pixels/levels";
import { isTransparent, type Picture, type Rgb } from "../pixels/picture";
import { type Gauge, gaugeOf } from "../pixels/tone";
import { bySlot, type Color, isHueColor, type RgbColor, SLOT_COUNT } from "./color";
import { type Cell, hsvVerdict, type Verdict } from "./hsv-cells";
import { rangesOf } from "./lessons";

/** In `Classifier.table`: a cell that a hue range cuts through, or that is not judged yet. Ask `exactSlot`. */
export const UNDECIDED = 0xff;
export const TABLE_SIZE = 0x10000;

const MEMO_BITS = 16;
const HASH_FACTOR = 0x9e3779b1;
const MAX_CACHED = 16;
const DECIDING_KEYS = ["slot", "red", "green", "blue", "hue", "saturation", "value", "look", "ranges", "like", "pixel"];
// On a color's gauge. Colors that were taught on nearer objects are one color, and the earlier takes it.
const SAME_COLOR = 0.4;

// Between two colors, light says less than hue: each object has a shaded side.
const SHADE_LEEWAY = 3;

const keys = new WeakMap<readonly Color[], string>();
const cache = new Map<string, Classifier>();

/**
 * The table index of a pixel packed as red | green << 8 | blue << 16. One multiplication gathers the top five bits of
 * each channel into 16 bits, with no two cells alike.
 */
export function cellOf(pixel: number): number {
  return Math.imul(pixel & 0xf8f8f8, 0x2101) >>> 16;
}

function inLevels(value: number, [low, high]: Range): boolean {
  return levelOf(value) >= levelOf(low) && levelOf(value) <= levelOf(high);
}

function takesRgb(color: RgbColor, red: number, green: number, blue: number): boolean {
  return inLevels(red, color.red) && inLevels(green, color.green) && inLevels(blue, color.blue);
}

export function takes(color: Color, red: number, green: number, blue: number): boolean {
  if (!isHueColor(color)) return takesRgb(color, red, green, blue);
  if (!color.look?.ranges) return inHsvRange(color, red, green, blue);
  return rangesOf(color).some((range) => inHsvRange(range, red, green, blue));
}

/** The mean colors of the objects that a color was taught from, as far as it still takes them. */
export function taughtPixelsOf(color: Color): Rgb[] {
  return color.look?.like.flatMap(({ pixel }) => (pixel && takes(color, ...pixel) ? [pixel] : [])) ?? [];
}

/** Whether two colors were taught on objects that differ, so that a pixel which both take can go to the nearer. */
export function areRivals(a: Color, b: Color): boolean {
  const [own, theirs] = [taughtPixelsOf(a), taughtPixelsOf(b)];
  const differ = own.every((pixel) => theirs.every((other) => gaugeOf(pixel)(...other) >= SAME_COLOR));
  return isHueColor(a) && isHueColor(b) && own.length > 0 && theirs.length > 0 && differ;
}

function verdictOn(color: Color, cell: Cell): Verdict {
  // A level is two cells wide, so an RGB range never cuts through one.
  if (!isHueColor(color)) return takesRgb(color, cell.red, cell.green, cell.blue) ? "all" : "none";
  const verdicts = rangesOf(color).map((range) => hsvVerdict(range, cell));
  return verdicts.includes("all") ? "all" : verdicts.includes("some") ? "some" : "none";
}

/** The darkest color of a pixel's cell. */
const cornerOf = (pixel: number): Cell => ({
  red: pixel & 0xf8,
  green: (pixel >> 8) & 0xf8,
  blue: (pixel >> 16) & 0xf8,
});

interface Tables {
  /** The slot for each cell of 8 × 8 × 8 pixel values, so that most pixels cost one look-up however many colors there are. */
  slots: Uint8Array;
  /** Cells are judged when a pixel first falls into them: most never are, and judging all would hold up other flows. */
  isJudged: Uint8Array;
  /** Pixels of undecided cells that were met lately, each as pixel << 8 | slot + 1. */
  memo: Int32Array;
  /** By cell: the slot for a pixel that several colors take. 0 until it is asked for. */
  winners: Uint8Array;
}

/**
 * Tells which slot takes a pixel: 1–8, or 0 for none. Where colors overlap the earlier one wins, but between two taught
 * ones the nearer does.
 */
export class Classifier {
  readonly slots: readonly (Color | undefined)[];
  readonly hasContests: boolean;
  /** For each slot's index, the later ones that may win a pixel from it. */
  private readonly rivals: number[][];
  private readonly gauges: Gauge[][];
  private readonly isOneColor: boolean;
  private made: Tables | undefined;

  /** For one use. `of` keeps what the tables have learned. */
  constructor(colors: readonly Color[]) {
    const slots = bySlot(colors);
    this.slots = slots;
    this.isOneColor = colors.length === 1;
    this.rivals = slots.map((color, index) =>
      slots.flatMap((other, later) => (later > index && color && other && areRivals(color, other) ? [later] : [])),
    );
    this.gauges = slots.map((color) =>
      color ? taughtPixelsOf(color).map((pixel) => gaugeOf(pixel, SHADE_LEEWAY)) : [],
    );
    this.hasContests = this.rivals.some(({ length }) => length > 0);
  }

  /** The last 16 are kept. */
  static of(colors: readonly Color[]): Classifier {
    const key = keys.get(colors) ?? JSON.stringify(colors, DECIDING_KEYS);
    keys.set(colors, key);
    const classifier = cache.get(key) ?? new Classifier(structuredClone(colors));
    cache.delete(key);
    cache.set(key, classifier);
    const [oldest] = cache.keys();
    if (cache.size > MAX_CACHED && oldest) cache.delete(oldest);
    return classifier;
  }

  get table(): Uint8Array {
    return this.tables.slots;
  }

  exactSlot(pixel: number): number {
    const { slots, isJudged, memo } = this.tables;
    const key = (pixel & 0xffffff) << 8;
    const place = Math.imul(key, HASH_FACTOR) >>> (32 - MEMO_BITS);
    const remembered = memo[place]! ^ key;
    if (remembered > 0 && remembered <= SLOT_COUNT + 1) return remembered - 1;
    const cell = cellOf(pixel);
    if (!isJudged[cell]) {
      isJudged[cell] = 1;
      slots[cell] = this.slotOfCell(cornerOf(pixel));
    }
    const slot = this.slotOf(pixel & 0xff, (pixel >> 8) & 0xff, (pixel >> 16) & 0xff);
    memo[place] = key | (slot + 1);
    return slot;
  }

  /** The slot of the pixel whose first byte is at `at`. */
  slotAt(picture: Picture, at: number): number {
    if (isTransparent(picture, at)) return 0;
    const { data } = picture;
    // A few pixels of one color are told sooner than the tables are made.
    if (!this.made && this.isOneColor) return this.slotOf(data[at]!, data[at + 1]!, data[at + 2]!);
    const pixel = data[at]! | (data[at + 1]! << 8) | (data[at + 2]! << 16);
    const slot = this.tables.slots[cellOf(pixel)]!;
    return slot === UNDECIDED ? this.exactSlot(pixel) : slot;
  }

  private get tables(): Tables {
    this.made ??= {
      slots: new Uint8Array(TABLE_SIZE).fill(UNDECIDED),
      isJudged: new Uint8Array(TABLE_SIZE),
      memo: new Int32Array(1 << MEMO_BITS),
      winners: new Uint8Array(TABLE_SIZE),
    };
    return this.made;
  }

  slotOf(red: number, green: number, blue: number): number {
    for (let index = 0; index < this.slots.length; index++) {
      const color = this.slots[index];
      if (!color || !takes(color, red, green, blue)) continue;
      const claimants = this.rivals[index]!.filter((rival) => takes(this.slots[rival]!, red, green, blue));
      if (claimants.length === 0) return index + 1;
      const winner = this.winnerOf(red | (green << 8) | (blue << 16));
      return winner === UNDECIDED ? this.nearest(index, claimants, { red, green, blue }) + 1 : winner;
    }
    return 0;
  }

  /** For a pixel that several colors take: the nearest of those that reach into its cell. UNDECIDED unless they are rivals. */
  winnerOf(pixel: number): number {
    const { winners } = this.tables;
    winners[cellOf(pixel)] ||= this.contest(cornerOf(pixel));
    return winners[cellOf(pixel)]!;
  }

  private contest(cell: Cell): number {
    const [first = 0, ...others] = this.slots.flatMap((color, index) =>
      color && verdictOn(color, cell) !== "none" ? [index] : [],
    );
    const areAllRivals = [first, ...others].every((index) =>
      others.every((other) => other <= index || this.rivals[index]!.includes(other)),
    );
    return areAllRivals ? this.nearest(first, others, cell) + 1 : UNDECIDED;
  }

  /** Goes by the middle of the pixel's cell, so that the table can hold the answer. */
  private nearest(first: number, others: readonly number[], { red, green, blue }: Cell): number {
    const distanceOf = (index: number): number =>
      Math.min(...this.gauges[index]!.map((gauge) => gauge((red & 0xf8) + 4, (green & 0xf8) + 4, (blue & 0xf8) + 4)));
    return others.reduce((best, other) => (distanceOf(other) < distanceOf(best) ? other : best), first);
  }

  private slotOfCell(cell: Cell): number {
    const verdicts = this.slots.map((color) => (color ? verdictOn(color, cell) : "none"));
    const first = verdicts.findIndex((verdict) => verdict !== "none");
    if (first < 0) return 0;
    const claimants = this.rivals[first]!.filter((rival) => verdicts[rival] !== "none");
    const isWhole = [first, ...claimants].every((index) => verdicts[index] === "all");
    return isWhole ? this.nearest(first, claimants, cell) + 1 : UNDECIDED;
  }
}
