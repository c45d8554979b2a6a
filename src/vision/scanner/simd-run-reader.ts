import { base64 } from "#wasm/run-kernel";
import { type Box, wholeOf } from "../../base/geometry";
import { type Kernel, lazyKernel } from "../../base/wasm";
import { type Classifier, UNDECIDED } from "../color/classifier";
import type { Picture } from "../pixels/picture";
import type { RunReader, Runs } from "./runs";
import { type Rules, rulesOf } from "./simd-rules";

interface Functions {
  readRuns(
    pixels: number,
    width: number,
    channels: number,
    rules: number,
    rgbCount: number,
    hueCount: number,
    marksContests: boolean,
    runs: number,
  ): number;
}

const WIDEST = 65_536;
const CONTESTED = 15;
// Where things lie in the kernel's memory.
const RULES = 1024;
const RUNS = 12_288;
const CHANGES = RUNS + 16;
const PIXELS = CHANGES + 4 * WIDEST;
// Rows are copied in a few at a time, so that they are read from the processor's nearest cache.
const BAND_BYTES = 24_000;

const runKernel = lazyKernel<Functions>(base64, PIXELS + 4 * WIDEST + 2 * BAND_BYTES);
/** Scans take turns, and each finds the memory as another has left it. */
let owner: symbol | undefined;
const rulesByClassifier = new WeakMap<Classifier, Rules | undefined>();

/** Reads a picture's rows as runs, in WebAssembly. */
export class SimdRunReader implements RunReader {
  private readonly identity = Symbol();
  private readonly changes: Int32Array;
  private bandStart = 0;
  private bandEnd = 0;

  private constructor(
    private readonly kernel: Kernel<Functions>,
    private readonly picture: Picture,
    private readonly classifier: Classifier,
    private readonly rules: Rules,
    private readonly window: Box,
  ) {
    this.changes = new Int32Array(kernel.bytes.buffer, CHANGES, WIDEST);
  }

  /** Undefined where the kernel cannot do the job. */
  static of(picture: Picture, classifier: Classifier, window = wholeOf(picture)): SimdRunReader | undefined {
    const kernel = runKernel();
    if (!kernel || picture.width > WIDEST) return undefined;
    if (!rulesByClassifier.has(classifier)) rulesByClassifier.set(classifier, rulesOf(classifier));
    const rules = rulesByClassifier.get(classifier);
    return rules && new SimdRunReader(kernel, picture, classifier, rules, window);
  }

  read(y: number, runs: Runs): void {
    const { kernel, rules } = this;
    const [{ width }, { channels }] = [this.window, this.picture];
    if (owner !== this.identity || y < this.bandStart || y >= this.bandEnd) this.loadBand(y);
    const row = PIXELS + (y - this.bandStart) * width * channels;
    const { rgbCount, hueCount, marksContests } = rules;
    const changeCount = kernel.call.readRuns(row, width, channels, RULES, rgbCount, hueCount, marksContests, RUNS);
    const { starts, slots } = runs;
    const { changes } = this;
    let last = 0;
    for (let index = 0; index < changeCount; index++) {
      const start = changes[index]! >> 4;
      const slot = changes[index]! & 15;
      if (slot === CONTESTED) {
        last = this.decide(y, start, index + 1 < changeCount ? changes[index + 1]! >> 4 : width, runs, last);
      } else if (slot !== slots[last]) {
        starts[++last] = start;
        slots[last] = slot;
      }
    }
    starts[last + 1] = width;
    runs.count = last + 1;
  }

  /** Adds the runs of pixels that two colors take. Takes and gives the index of the last run. */
  private decide(y: number, start: number, end: number, { starts, slots }: Runs, before: number): number {
    const { picture, window, classifier } = this;
    const { data, channels } = picture;
    let last = before;
    for (let x = start, at = ((window.y + y) * picture.width + window.x + x) * channels; x < end; x++, at += channels) {
      const pixel = data[at]! | (data[at + 1]! << 8) | (data[at + 2]! << 16);
      let slot = classifier.winnerOf(pixel);
      if (slot === UNDECIDED) slot = classifier.slotAt(picture, at);
      if (slot === slots[last]) continue;
      starts[++last] = x;
      slots[last] = slot;
    }
    return last;
  }

  private loadBand(y: number): void {
    const { kernel, window } = this;
    const { width, channels, data } = this.picture;
    const rowBytes = window.width * channels;
    if (owner !== this.identity) kernel.bytes.set(this.rules.bytes, RULES);
    owner = this.identity;
    this.bandStart = y;
    this.bandEnd = Math.min(window.height, y + Math.ceil(BAND_BYTES / rowBytes));
    // Whole rows follow each other in memory, and go in one copy.
    const rows = window.width === width ? this.bandEnd - y : 1;
    for (let row = y; row < this.bandEnd; row += rows) {
      const start = ((window.y + row) * width + window.x) * channels;
      kernel.bytes.set(data.subarray(start, start + rows * rowBytes), PIXELS + (row - y) * rowBytes);
    }
  }
}
