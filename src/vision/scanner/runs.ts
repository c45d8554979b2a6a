/** One row, as runs of one slot. Run i covers `starts[i]` up to `starts[i + 1]`; runs of slot 0 fill the gaps. */
export interface Runs {
  count: number;
  readonly starts: Int32Array;
  readonly slots: Uint8Array;
}

export interface RunReader {
  read(y: number, runs: Runs): void;
}
