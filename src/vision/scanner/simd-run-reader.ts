import type { Box } from "../../base/geometry";
import { BAND_BYTES, CHANGES, claimKernel, PIXELS, RULES, type ScanKernel, WIDEST } from "./kernel";
import type { RunReader, Runs } from "./runs";

/** A picture or a step map, and how the kernel reads a row of it. */
export interface SimdSource {
  image: { width: number; channels: number; data: Uint8Array };
  rules?: Uint8Array;
  /** Takes the row's address, and gives the number of changes. */
  readRow(row: number): number;
}

/** Reads rows as runs, in WebAssembly. */
export class SimdRunReader implements RunReader {
  private readonly identity = Symbol();
  private readonly changes: Int32Array;
  private bandStart = 0;
  private bandEnd = 0;

  constructor(
    private readonly kernel: ScanKernel,
    private readonly source: SimdSource,
    private readonly window: Box,
  ) {
    this.changes = new Int32Array(kernel.bytes.buffer, CHANGES, WIDEST);
  }

  read(y: number, runs: Runs): void {
    const { source, changes, window } = this;
    const isKept = claimKernel(this.identity);
    if (!isKept && source.rules) this.kernel.bytes.set(source.rules, RULES);
    if (!isKept || y < this.bandStart || y >= this.bandEnd) this.loadBand(y);
    const count = source.readRow(PIXELS + (y - this.bandStart) * window.width * source.image.channels);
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
    const { width, channels, data } = this.source.image;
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
