import type { Classifier } from "../color/classifier";
import { isTransparent, type Picture } from "../pixels/picture";
import { RULES, RUNS, scanKernel, WIDEST } from "./kernel";
import { type Layer, plainLayer } from "./runs";
import { rulesOf } from "./simd-rules";
import { SimdRunReader } from "./simd-run-reader";

/** Gives each pixel the slot of the first range that takes it. Without `triesSimd`, or where that cannot, JavaScript does. */
export function rangeLayer(picture: Picture, classifier: Classifier, triesSimd = true): Layer {
  const { width, channels, data } = picture;
  const kernel = triesSimd && width <= WIDEST ? scanKernel() : undefined;
  const slotAt = (index: number): number => {
    const at = index * channels;
    return isTransparent(picture, at) ? 0 : classifier.slotOf(data[at]!, data[at + 1]!, data[at + 2]!);
  };
  const rules = rulesOf(classifier);
  if (!kernel || !rules) return plainLayer(picture, slotAt);
  const readRow = (row: number, length: number): number =>
    kernel.call.readRuns(row, length, channels, RULES, rules.rgbCount, rules.hueCount, RUNS);
  return { picture, readerOf: (window) => new SimdRunReader(kernel, picture, rules.bytes, readRow, window) };
}
