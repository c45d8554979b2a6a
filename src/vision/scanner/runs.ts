import type { Box } from "../../base/geometry";
import type { Picture } from "../pixels/picture";

/** One row, as runs of one slot. Run i covers `starts[i]` up to `starts[i + 1]`; runs of slot 0 fill the gaps. */
export interface Runs {
  count: number;
  readonly starts: Int32Array;
  readonly slots: Uint8Array;
}

/** The pixels of a row from `start` up to `end`. */
export type Run = readonly [y: number, start: number, end: number];

/** Reads the rows of a window on a picture. Both rows and columns count from that window's corner. */
export interface RunReader {
  read(y: number, runs: Runs): void;
}

/** A picture, with a way to give each of its pixels a slot. */
export interface Layer {
  picture: Picture;
  readerOf(window: Box): RunReader;
}

export function emptyRuns(width: number): Runs {
  return { count: 0, starts: new Int32Array(width + 2), slots: new Uint8Array(width + 1) };
}

/** Asks `slotAt` for each pixel that is read, by its index in the picture. */
export function plainLayer(picture: Picture, slotAt: (index: number) => number): Layer {
  const readerOf = (window: Box): RunReader => ({
    read(y, runs) {
      let last = 0;
      for (let x = 0, index = (window.y + y) * picture.width + window.x; x < window.width; x++, index++) {
        const slot = slotAt(index);
        if (slot === runs.slots[last]) continue;
        runs.starts[++last] = x;
        runs.slots[last] = slot;
      }
      runs.starts[last + 1] = window.width;
      runs.count = last + 1;
    },
  });
  return { picture, readerOf };
}
