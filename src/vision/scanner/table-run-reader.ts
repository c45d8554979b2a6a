import { type Box, wholeOf } from "../../base/geometry";
import { type Classifier, cellOf, TABLE_SIZE, UNDECIDED } from "../color/classifier";
import type { Picture } from "../pixels/picture";
import type { RunReader, Runs } from "./runs";

const GROUP = 4;
// In a pixel read as a little-endian word, the top bit of alpha is the sign: an opaque pixel is negative.
const OPAQUE_BIT = 1 << 31;

// Look-ups in a constant need no bounds check, which saves a fifth of the time. So the table in use is copied here.
const table = new Uint8Array(TABLE_SIZE);
let tableOwner: Classifier | undefined;
const toCell = cellOf;

/** Not 0 if the pixel's cell has another slot, or is undecided. */
const differs = (pixel: number, slot: number): number => table[toCell(pixel)]! ^ slot;

/** Goes on from `from` for as long as whole groups of four have `slot`. "| 0" spares the compiler its overflow checks. */
function skipRgb(pixels: DataView, start: number, from: number, width: number, slot: number): number {
  let x = from;
  for (let at = (start + 3 * x) | 0; x <= width - GROUP; x = (x + GROUP) | 0, at = (at + 12) | 0) {
    const a = pixels.getInt32(at, true);
    const b = pixels.getInt32((at + 4) | 0, true);
    const c = pixels.getInt32((at + 8) | 0, true);
    if (
      differs(a, slot) |
      differs((a >>> 24) | (b << 8), slot) |
      differs((b >>> 16) | (c << 16), slot) |
      differs(c >>> 8, slot)
    )
      break;
  }
  return x;
}

function skipRgba(pixels: DataView, start: number, from: number, width: number, slot: number): number {
  let x = from;
  for (let at = (start + 4 * x) | 0; x < width; x = (x + 1) | 0, at = (at + 4) | 0) {
    const pixel = pixels.getInt32(at, true);
    if (pixel >= 0 || differs(pixel, slot)) break;
  }
  return x;
}

/** Reads a picture's rows as runs, in JavaScript. */
export class TableRunReader implements RunReader {
  private readonly pixels: DataView;
  /** Pixels are read as words, and the last RGB pixel has no fourth byte: so this is a copy with one more. */
  private readonly lastRow: DataView;
  private readonly width: number;
  private readonly height: number;
  private readonly channels: number;

  constructor(
    { width, height, channels, data }: Picture,
    private readonly classifier: Classifier,
    private readonly window: Box = wholeOf({ width, height }),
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
    const [row, { x }] = [this.window.y + y, this.window];
    if (row < this.height - 1) this.scan(this.pixels, (row * this.width + x) * this.channels, runs);
    else this.scan(this.lastRow, x * this.channels, runs);
  }

  private scan(pixels: DataView, start: number, runs: Runs): void {
    const { channels, classifier } = this;
    const { width } = this.window;
    const { starts, slots } = runs;
    const forcedAlpha = channels === 4 ? 0 : OPAQUE_BIT;
    let count = 1;
    let slot = 0;
    for (let x = 0; x < width; ) {
      x = channels === 3 ? skipRgb(pixels, start, x, width, slot) : skipRgba(pixels, start, x, width, slot);
      for (const end = Math.min(x + GROUP, width); x < end; x++) {
        const pixel = pixels.getInt32(start + x * channels, true);
        let found = (pixel | forcedAlpha) < 0 ? table[toCell(pixel)]! : 0;
        if (found === UNDECIDED) {
          found = classifier.exactSlot(pixel);
          table[toCell(pixel)] = classifier.table[toCell(pixel)]!;
        }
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
