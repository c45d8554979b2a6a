import type { Range } from "../../base/geometry";
import { hueOf, inHueRange, saturationOf, valueOfRgb } from "../pixels/hsv";
import { levelOf } from "../pixels/levels";
import { isTransparent, type Picture } from "../pixels/picture";
import { bySlot, type Color, type HueColor, isHueColor, RGB_CHANNELS, type RgbColor, SLOT_COUNT } from "./color";
import { type Cell, hsvVerdict, type Verdict } from "./hsv-cells";

/** In `Classifier.table`: a cell that a hue range cuts through, or that is not judged yet. Ask `exactSlot`. */
export const UNDECIDED = 0xff;
export const TABLE_SIZE = 0x10000;

const MEMO_BITS = 16;
const HASH_FACTOR = 0x9e3779b1;
const MAX_CACHED = 16;
const RANGE_KEYS = ["slot", ...RGB_CHANNELS, "hue", "saturation", "value"];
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

function takesHsv(color: HueColor, red: number, green: number, blue: number): boolean {
  const value = valueOfRgb(red, green, blue);
  if (value < color.value[0] || value > color.value[1]) return false;
  const saturation = saturationOf(red, green, blue);
  if (saturation < color.saturation[0] || saturation > color.saturation[1]) return false;
  return inHueRange(hueOf(red, green, blue), color.hue);
}

export function takes(color: Color, red: number, green: number, blue: number): boolean {
  return isHueColor(color) ? takesHsv(color, red, green, blue) : takesRgb(color, red, green, blue);
}

function verdictOn(color: Color, cell: Cell): Verdict {
  if (isHueColor(color)) return hsvVerdict(color, cell);
  // A level is two cells wide, so an RGB range never cuts through one.
  return takesRgb(color, cell.red, cell.green, cell.blue) ? "all" : "none";
}

/** Tells which slot takes a pixel: 1–8, or 0 for none. Where colors overlap, the earlier one wins. */
export class Classifier {
  /** The slot for each cell of 8 × 8 × 8 pixel values, so that most pixels cost one look-up however many colors there are. */
  readonly table = new Uint8Array(TABLE_SIZE).fill(UNDECIDED);
  /** Cells are judged when a pixel first falls into them: most never are, and judging all would hold up other flows. */
  private readonly isJudged = new Uint8Array(TABLE_SIZE);
  /** Pixels of undecided cells that were met lately, each as pixel << 8 | slot + 1. */
  private readonly memo = new Int32Array(1 << MEMO_BITS);
  private readonly slots: readonly (Color | undefined)[];

  private constructor(readonly colors: readonly Color[]) {
    this.slots = bySlot(colors);
  }

  /** The last 16 are kept, with what their tables have learned. */
  static of(colors: readonly Color[]): Classifier {
    const key = JSON.stringify(colors, RANGE_KEYS);
    const classifier = cache.get(key) ?? new Classifier(structuredClone(colors));
    cache.delete(key);
    cache.set(key, classifier);
    const [oldest] = cache.keys();
    if (cache.size > MAX_CACHED && oldest) cache.delete(oldest);
    return classifier;
  }

  exactSlot(pixel: number): number {
    const key = (pixel & 0xffffff) << 8;
    const place = Math.imul(key, HASH_FACTOR) >>> (32 - MEMO_BITS);
    const remembered = this.memo[place]! ^ key;
    if (remembered > 0 && remembered <= SLOT_COUNT + 1) return remembered - 1;
    const cell = cellOf(pixel);
    if (!this.isJudged[cell]) {
      this.isJudged[cell] = 1;
      this.table[cell] = this.slotOfCell({ red: pixel & 0xf8, green: (pixel >> 8) & 0xf8, blue: (pixel >> 16) & 0xf8 });
    }
    const slot = this.slotOfPixel(pixel);
    this.memo[place] = key | (slot + 1);
    return slot;
  }

  /** The slot of the pixel whose first byte is at `at`. */
  slotAt(picture: Picture, at: number): number {
    if (isTransparent(picture, at)) return 0;
    const { data } = picture;
    const pixel = data[at]! | (data[at + 1]! << 8) | (data[at + 2]! << 16);
    const slot = this.table[cellOf(pixel)]!;
    return slot === UNDECIDED ? this.exactSlot(pixel) : slot;
  }

  /** The slot of every pixel. */
  classify(picture: Picture): Uint8Array {
    const slots = new Uint8Array(picture.width * picture.height);
    for (let index = 0; index < slots.length; index++) slots[index] = this.slotAt(picture, index * picture.channels);
    return slots;
  }

  private slotOfPixel(pixel: number): number {
    for (let index = 0; index < this.slots.length; index++) {
      const color = this.slots[index];
      if (color && takes(color, pixel & 0xff, (pixel >> 8) & 0xff, (pixel >> 16) & 0xff)) return index + 1;
    }
    return 0;
  }

  private slotOfCell(cell: Cell): number {
    for (let index = 0; index < this.slots.length; index++) {
      const color = this.slots[index];
      const verdict = color ? verdictOn(color, cell) : "none";
      if (verdict !== "none") return verdict === "all" ? index + 1 : UNDECIDED;
    }
    return 0;
  }
}
