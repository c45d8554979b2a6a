import type { Classifier } from "../color/classifier";
import { isTransparent, type Picture } from "../pixels/picture";
import { RULES, RUNS, scanKernel, WIDEST } from "./kernel";
import { type Layer, plainReader } from "./runs";
import { type Rules, rulesOf } from "./simd-rules";
import { SimdRunReader } from "./simd-run-reader";

const rulesByClassifier = new WeakMap<Classifier, Rules | undefined>();

/** Gives each pixel the slot of the first range that takes it. Without `triesSimd`, or where that cannot, JavaScript does. */
export function rangeLayer(picture: Picture, classifier: Classifier, triesSimd = true): Layer {
  const { width, channels, data } = picture;
  const kernel = triesSimd && width <= WIDEST ? scanKernel() : undefined;
  const slotAt = (index: number): number => {
    const at = index * channels;
    return isTransparent(picture, at) ? 0 : classifier.slotOf(data[at]!, data[at + 1]!, data[at + 2]!);
  };
  if (!rulesByClassifier.has(classifier)) rulesByClassifier.set(classifier, rulesOf(classifier));
  const rules = rulesByClassifier.get(classifier);
  return {
    picture,
    readerOf(window) {
      if (!kernel || !rules) return plainReader(width, window, slotAt);
      const readRow = (row: number): number =>
        kernel.call.readRuns(row, window.width, channels, RULES, rules.rgbCount, rules.hueCount, RUNS);
      return new SimdRunReader(kernel, { image: picture, rules: rules.bytes, readRow }, window);
    },
  };
}
