import { type Classifier, cellOf, TABLE_SIZE, UNDECIDED } from "../../../core/color/classifier";
import type { Picture } from "../../../core/picture/picture";

/** One row, as runs of one slot. Run i covers `starts[i]` up to `starts[i + 1]`; runs of slot 0 fill the gaps. */
export interface Runs {
  count: number;
  readonly starts: Int32Array;
  readonly slots: Uint8Array;
}

const GROUP = 4;
// In a pixel read as a little-endian word, the top bit of alpha is the sign: an opaque pixel is negative.
const OPAQUE_BIT = 1 << 31;

// Look-ups in a constant need no bounds check, which saves a fifth of the time. So the table in use is copied here.
const table = new Uint8Array(TABLE_SIZE);
let tableOwner: Classifier | undefined;
const toCell = cellOf;

/** Reads a picture's rows as runs. Nearly all of the engine's time is spent here. */
export class RunReader {
  private readonly pixels: DataView;
  /** Pixels are read as words, and the last RGB pixel has no fourth byte: so this is a copy with one more. */
  private readonly lastRow: DataView;
  private readonly width: number;
  private readonly height: number;
  private readonly channels: number;

  constructor(
    { width, height, channels, data }: Picture,
    private readonly classifier: Classifier,
  ) {
    const lastRow = new Uint8Array(width * channels + 1);
    lastRow.set(data.subarray((height - 1) * width * channels));
    this.pixels = new DataView(data.buffer, data.byteOffset, data.length);
    this.lastRow = new DataView(lastRow.buffer);
    this.width = width;
    this.height = height;
    this.channels = channels;
  }

  read(y: number, runs: Runs): void {
    if (tableOwner !== this.classifier) table.set(this.classifier.table);
    tableOwner = this.classifier;
    if (y < this.height - 1) this.scan(this.pixels, y * this.width * this.channels, runs);
    else this.scan(this.lastRow, 0, runs);
  }

  private scan(pixels: DataView, start: number, runs: Runs): void {
    const { width, channels, classifier } = this;
    const { starts, slots } = runs;
    const forcedAlpha = channels === 4 ? 0 : OPAQUE_BIT;
    let count = 1;
    let slot = 0;
    let at = start | 0;
    for (let x = 0; x < width; ) {
      // Most groups of four only continue the run. "| 0" spares the compiler its overflow checks.
      for (; x <= width - GROUP; x = (x + GROUP) | 0) {
        const second = (at + channels) | 0;
        const third = (second + channels) | 0;
        const fourth = (third + channels) | 0;
        const a = pixels.getInt32(at, true);
        const b = pixels.getInt32(second, true);
        const c = pixels.getInt32(third, true);
        const d = pixels.getInt32(fourth, true);
        const changes =
          (table[toCell(a)]! ^ slot) |
          (table[toCell(b)]! ^ slot) |
          (table[toCell(c)]! ^ slot) |
          (table[toCell(d)]! ^ slot);
        if (changes !== 0 || ((a & b & c & d) | forcedAlpha) >= 0) break;
        at = (fourth + channels) | 0;
      }
      for (const end = Math.min(x + GROUP, width); x < end; x++, at = (at + channels) | 0) {
        const pixel = pixels.getInt32(at, true);
        let found = (pixel | forcedAlpha) < 0 ? table[toCell(pixel)]! : 0;
        if (found === UNDECIDED) found = classifier.exactSlot(pixel);
        if (found === slot) continue;
        starts[count] = x;
        slots[count++] = found;
        slot = found;
      }
    }
    starts[count] = width;
    runs.count = count;
  }
}
