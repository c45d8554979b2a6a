import type { Range } from "../../base/geometry";
import { inHsvRange } from "../pixels/hsv";
import { levelOf } from "../pixels/levels";
import { bySlot, type Color, isHueColor, type RgbColor, SLOT_COUNT } from "./color";
import { type Cell, hsvVerdict, type Verdict } from "./hsv-cells";
import { rangesOf } from "./lessons";
import type { Look } from "./look";

/** In `Classifier.table`: a cell that a hue range cuts through, or that is not judged yet. Ask `exactSlot`. */
export const UNDECIDED = 0xff;
export const TABLE_SIZE = 0x10000;

const MEMO_BITS = 16;
const HASH_FACTOR = 0x9e3779b1;
const MAX_CACHED = 16;
const RANGE_KEYS = ["slot", "red", "green", "blue", "hue", "saturation", "value", "ranges"];
const DECIDING_KEYS = [...RANGE_KEYS, "minMatch", "look", "like", "pixel", "rim", "reachesBeyond"];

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

/** A color's look, unless its range has since been moved off all that it was taught from. */
export function lookOf(color: Color | undefined): Look | undefined {
  return color?.look?.like.some(({ pixel }) => !pixel || takes(color, ...pixel)) ? color.look : undefined;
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

/** Tells which slot's range takes a pixel: 1–8, or 0 for none. Where ranges overlap, the earlier one wins. */
export class Classifier {
  /** The slot for each cell of 8 × 8 × 8 pixel values, so that most pixels cost one look-up however many colors there are. */
  readonly table = new Uint8Array(TABLE_SIZE).fill(UNDECIDED);
  /** Cells are judged when a pixel first falls into them: most never are, and judging all would hold up other flows. */
  private readonly isJudged = new Uint8Array(TABLE_SIZE);
  /** Pixels of undecided cells that were met lately, each as pixel << 8 | slot + 1. */
  private readonly memo = new Int32Array(1 << MEMO_BITS);

  private constructor(readonly slots: readonly (Color | undefined)[]) {}

  /** The last 16 are kept. */
  static of(colors: readonly Color[]): Classifier {
    const key = keys.get(colors) ?? JSON.stringify(colors, DECIDING_KEYS);
    keys.set(colors, key);
    const classifier = cache.get(key) ?? new Classifier(bySlot(structuredClone(colors)));
    cache.delete(key);
    cache.set(key, classifier);
    const [oldest] = cache.keys();
    if (cache.size > MAX_CACHED && oldest) cache.delete(oldest);
    return classifier;
  }

  exactSlot(pixel: number): number {
    const { table, isJudged, memo } = this;
    const key = (pixel & 0xffffff) << 8;
    const place = Math.imul(key, HASH_FACTOR) >>> (32 - MEMO_BITS);
    const remembered = memo[place]! ^ key;
    if (remembered > 0 && remembered <= SLOT_COUNT + 1) return remembered - 1;
    const cell = cellOf(pixel);
    if (!isJudged[cell]) {
      isJudged[cell] = 1;
      table[cell] = this.slotOfCell(cornerOf(pixel));
    }
    const slot = this.slotOf(pixel & 0xff, (pixel >> 8) & 0xff, (pixel >> 16) & 0xff);
    memo[place] = key | (slot + 1);
    return slot;
  }

  slotOf(red: number, green: number, blue: number): number {
    return this.slots.findIndex((color) => color && takes(color, red, green, blue)) + 1;
  }

  private slotOfCell(cell: Cell): number {
    const verdicts = this.slots.map((color) => (color ? verdictOn(color, cell) : "none"));
    const first = verdicts.findIndex((verdict) => verdict !== "none");
    return verdicts[first] === "some" ? UNDECIDED : first + 1;
  }
}
