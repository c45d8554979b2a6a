import type { Range } from "../../base/geometry";
import { memoized } from "../../base/memoized";
import { inHsvRange } from "../pixels/hsv";
import { levelOf } from "../pixels/levels";
import { bySlot, type Color, isHueColor, SLOT_COUNT } from "./color";
import { rangesOf } from "./lessons";
import type { Look } from "./look";

const MEMO_BITS = 18;
const HASH_FACTOR = 0x9e3779b1;
const MAX_CACHED = 16;
const RANGE_KEYS = ["slot", "red", "green", "blue", "hue", "saturation", "value", "ranges"];
const DECIDING_KEYS = [...RANGE_KEYS, "minMatch", "look", "like", "pixel", "rim", "reachesBeyond"];

const keyOf = memoized((colors: readonly Color[]): string => JSON.stringify(colors, DECIDING_KEYS));
const cache = new Map<string, Classifier>();

function inLevels(value: number, [low, high]: Range): boolean {
  return levelOf(value) >= levelOf(low) && levelOf(value) <= levelOf(high);
}

export function takes(color: Color, red: number, green: number, blue: number): boolean {
  if (!isHueColor(color)) return inLevels(red, color.red) && inLevels(green, color.green) && inLevels(blue, color.blue);
  if (!color.look?.ranges) return inHsvRange(color, red, green, blue);
  return rangesOf(color).some((range) => inHsvRange(range, red, green, blue));
}

/** A color's look, unless its range has since been moved off all that it was taught from. */
export function lookOf(color: Color | undefined): Look | undefined {
  return color?.look?.like.some(({ pixel }) => !pixel || takes(color, ...pixel)) ? color.look : undefined;
}

/** Tells which slot's range takes a pixel: 1–8, or 0 for none. Where ranges overlap, the earlier one wins. */
export class Classifier {
  /** Pixels that were met lately, each as its three bytes and slot + 1. A video's next picture has mostly the same. */
  private memo: Int32Array | undefined;

  private constructor(readonly slots: readonly (Color | undefined)[]) {}

  /** The last 16 are kept. */
  static of(colors: readonly Color[]): Classifier {
    const key = keyOf(colors);
    const classifier = cache.get(key) ?? new Classifier(bySlot(structuredClone(colors)));
    cache.delete(key);
    cache.set(key, classifier);
    const [oldest] = cache.keys();
    if (cache.size > MAX_CACHED && oldest) cache.delete(oldest);
    return classifier;
  }

  slotOf(red: number, green: number, blue: number): number {
    this.memo ??= new Int32Array(1 << MEMO_BITS);
    const key = (red << 24) | (green << 16) | (blue << 8);
    const place = Math.imul(key, HASH_FACTOR) >>> (32 - MEMO_BITS);
    const remembered = this.memo[place]! ^ key;
    if (remembered > 0 && remembered <= SLOT_COUNT + 1) return remembered - 1;
    const slot = this.firstToTake(red, green, blue);
    this.memo[place] = key | (slot + 1);
    return slot;
  }

  // Apart, since its closure would slow every call of `slotOf` down.
  private firstToTake(red: number, green: number, blue: number): number {
    return this.slots.findIndex((color) => color && takes(color, red, green, blue)) + 1;
  }
}
