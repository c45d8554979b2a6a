import type { Box } from "../../base/geometry";
import { BAND_BYTES, CHANGES, claimKernel, PIXELS, RULES, type ScanKernel, WIDEST } from "./kernel";
import type { RunReader, Runs } from "./runs";

/** Reads the rows of a picture or a step map as runs, in WebAssembly. */
export class SimdRunReader implements RunReader {
  private readonly identity = Symbol();
  private readonly changes: Int32Array;
  private bandStart = 0;
  private bandEnd = 0;

  constructor(
    private readonly kernel: ScanKernel,
    private readonly image: { width: number; channels: number; data: Uint8Array },
    private readonly rules: Uint8Array,
    /** Takes a row's address and width, and gives the number of changes. */
    private readonly readRow: (row: number, width: number) => number,
    private readonly window: Box,
  ) {
    this.changes = new Int32Array(kernel.bytes.buffer, CHANGES, WIDEST);
  }

  read(y: number, runs: Runs): void {
    const { changes, window } = this;
    const isKept = claimKernel(this.identity);
    if (!isKept) this.kernel.bytes.set(this.rules, RULES);
    if (!isKept || y < this.bandStart || y >= this.bandEnd) this.loadBand(y);
    const count = this.readRow(PIXELS + (y - this.bandStart) * window.width * this.image.channels, window.width);
    const { starts, slots } = runs;
    for (let index = 0; index < count; index++) {
      starts[index + 1] = changes[index]! >> 4;
      slots[index + 1] = changes[index]! & 15;
    }
    starts[count + 1] = window.width;
    runs.count = count + 1;
  }

  private loadBand(y: number): void {
    const { kernel, window } = this;
    const { width, channels, data } = this.image;
    const rowBytes = window.width * channels;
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
