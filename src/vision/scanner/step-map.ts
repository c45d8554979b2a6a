import type { Work } from "../../base/work";
import { limitOf, type StepTable, slotOf, UNJUDGED } from "../color/step-table";
import type { Picture } from "../pixels/picture";
import { BAND_BYTES, CHANGES, claimKernel, PIXELS, RULES, RUNS, scanKernel, TABLE, WIDEST } from "./kernel";
import { type Layer, plainLayer } from "./runs";
import { SimdRunReader } from "./simd-run-reader";

/** For each pixel of a picture, the code of the nearest taught color and of how near that is. */
export class StepMap {
  readonly codes: Uint8Array;

  private constructor(
    readonly picture: Picture,
    private readonly kernel: ReturnType<typeof scanKernel>,
  ) {
    this.codes = new Uint8Array(picture.width * picture.height);
  }

  /** Without `triesSimd`, or where there is none, JavaScript does all. */
  static *of(picture: Picture, table: StepTable, triesSimd = true): Work<StepMap> {
    const kernel = triesSimd && picture.width <= WIDEST ? scanKernel() : undefined;
    const [map, { channels, data }] = [new StepMap(picture, kernel), picture];
    const band = Math.floor(BAND_BYTES / channels);
    for (let start = 0, identity = Symbol(); start < map.codes.length; start += band) {
      const codes = map.codes.subarray(start, start + band);
      let hasUnjudged = true;
      if (kernel) {
        if (!claimKernel(identity)) kernel.bytes.set(table.codes, TABLE);
        kernel.bytes.set(data.subarray(start * channels, (start + band) * channels), PIXELS);
        hasUnjudged = kernel.call.lookUp(PIXELS, codes.length, channels, TABLE, CHANGES) !== 0;
        codes.set(kernel.bytes.subarray(CHANGES, CHANGES + codes.length));
      }
      for (let at = hasUnjudged ? codes.indexOf(UNJUDGED) : -1; at >= 0; at = codes.indexOf(UNJUDGED, at + 1)) {
        const cell = table.cellAt(picture, start + at);
        codes[at] = table.codeOf(cell);
        if (kernel) kernel.bytes[TABLE + cell] = codes[at]!;
      }
      yield;
    }
    return map;
  }

  /** The pixels of some slots, up to a step. */
  layer(slots: readonly number[], step: number): Layer {
    const { picture, kernel, codes } = this;
    const image = { width: picture.width, channels: 1, data: codes };
    const rules = Uint8Array.from({ length: 16 }, (_, slot) => (slots.includes(slot) ? limitOf(step) : 0));
    const slotAt = (at: number): number => (codes[at]! < rules[slotOf(codes[at]!)]! ? slotOf(codes[at]!) : 0);
    if (!kernel) return plainLayer(picture, slotAt);
    const readRow = (row: number, width: number): number => kernel.call.readStepRuns(row, width, RULES, RUNS);
    return { picture, readerOf: (window) => new SimdRunReader(kernel, image, rules, readRow, window) };
  }
}
