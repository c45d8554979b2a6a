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

export function emptyRuns(width: number): Runs {
  return { count: 0, starts: new Int32Array(width + 2), slots: new Uint8Array(width + 1) };
}
