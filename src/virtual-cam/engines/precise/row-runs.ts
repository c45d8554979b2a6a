import { type Classifier, cellOf, UNDECIDED } from "../../../core/color/classifier";
import type { Picture } from "../../../core/picture/picture";

const GROUP = 4;
const WORD_BYTES = 4;
// In a pixel read as a little-endian word, the top bit of alpha is the sign: an opaque pixel is negative.
const OPAQUE_BIT = 1 << 31;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** One row, as runs of one slot. Run i covers `starts[i]` up to `starts[i + 1]`; runs of slot 0 fill the gaps. */
export class RowRuns {
  count = 0;
  readonly starts: Int32Array;
  readonly slots: Uint8Array;

  constructor(width: number) {
    this.starts = new Int32Array(width + 2);
    this.slots = new Uint8Array(width + 1);
  }

  read({ width, height, channels, data }: Picture, y: number, classifier: Classifier): void {
    const rowBytes = width * channels;
    // Pixels are read as words, and the last RGB pixel has no fourth byte.
    if (y < height - 1) this.scan(viewOf(data.subarray(y * rowBytes)), width, channels, classifier);
    else {
      const padded = new Uint8Array(rowBytes + WORD_BYTES);
      padded.set(data.subarray(y * rowBytes, height * rowBytes));
      this.scan(viewOf(padded), width, channels, classifier);
    }
  }

  private scan(row: DataView, width: number, channels: number, classifier: Classifier): void {
    const { starts, slots } = this;
    const { table } = classifier;
    const forcedAlpha = channels === 4 ? 0 : OPAQUE_BIT;
    let count = 1;
    let slot = 0;
    for (let x = 0; x < width; ) {
      x = skipGroups(row, x, width, channels, table, slot, forcedAlpha);
      for (const end = Math.min(x + GROUP, width); x < end; x++) {
        const pixel = row.getInt32(x * channels, true);
        let found = (pixel | forcedAlpha) < 0 ? table[cellOf(pixel)]! : 0;
        if (found === UNDECIDED) found = classifier.exactSlot(pixel);
        if (found === slot) continue;
        starts[count] = x;
        slots[count++] = found;
        slot = found;
      }
    }
    starts[count] = width;
    this.count = count;
  }
}

/** The first group of four pixels that is not all of `slot`. Nearly all of the engine's time goes here. */
function skipGroups(
  row: DataView,
  from: number,
  width: number,
  channels: number,
  table: Uint8Array,
  slot: number,
  forcedAlpha: number,
): number {
  let x = from;
  for (let at = (from * channels) | 0; x + GROUP <= width; x = (x + GROUP) | 0, at = (at + (channels << 2)) | 0) {
    const a = row.getInt32(at, true);
    const b = row.getInt32((at + channels) | 0, true);
    const c = row.getInt32((at + channels + channels) | 0, true);
    const d = row.getInt32((at + channels + channels + channels) | 0, true);
    const differs =
      (table[cellOf(a)]! ^ slot) | (table[cellOf(b)]! ^ slot) | (table[cellOf(c)]! ^ slot) | (table[cellOf(d)]! ^ slot);
    if (differs !== 0 || ((a & b & c & d) | forcedAlpha) >= 0) break;
  }
  return x;
}
