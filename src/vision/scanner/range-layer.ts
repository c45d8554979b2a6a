import type { Classifier } from "../color/classifier";
import type { Picture } from "../pixels/picture";
import { RULES, RUNS, scanKernel, WIDEST } from "./kernel";
import type { Layer } from "./runs";
import { type Rules, rulesOf } from "./simd-rules";
import { SimdRunReader } from "./simd-run-reader";
import { TableRunReader } from "./table-run-reader";

const rulesByClassifier = new WeakMap<Classifier, Rules | undefined>();

/** Gives each pixel the slot of the first range that takes it: in WebAssembly, where that can do the job. */
export function rangeLayer(picture: Picture, classifier: Classifier): Layer {
  const kernel = scanKernel();
  if (!rulesByClassifier.has(classifier)) rulesByClassifier.set(classifier, rulesOf(classifier));
  const rules = rulesByClassifier.get(classifier);
  return {
    picture,
    readerOf(window) {
      if (!kernel || !rules || picture.width > WIDEST) return new TableRunReader(picture, classifier, window);
      const readRow = (row: number): number =>
        kernel.call.readRuns(row, window.width, picture.channels, RULES, rules.rgbCount, rules.hueCount, RUNS);
      return new SimdRunReader(kernel, { image: picture, rules: rules.bytes, readRow }, window);
    },
  };
}
