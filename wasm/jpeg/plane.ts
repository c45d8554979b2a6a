import { TABLE_BYTES } from "./huffman";

/** One of a picture's three channels: how it is coded, and where its samples go. */
export class Plane {
  /** Blocks in each MCU (minimum coded unit). */
  across: usize = 0;
  down: usize = 0;
  /** A block's side in samples: 8, or 4 at half size. */
  size: usize = 0;
  samples: usize = 0;
  stride: usize = 0;
  /** The samples that lie on the picture. They can end within one. */
  width: f64 = 0;
  height: f64 = 0;
  /** The last block's DC coefficient, from which the next one differs. */
  dc: i32 = 0;
  readonly dcTable: usize = heap.alloc(TABLE_BYTES);
  readonly acTable: usize = heap.alloc(TABLE_BYTES);
  /** For each coefficient, as a float. */
  readonly factors: usize = heap.alloc(4 * 64);
}

export const PLANES: StaticArray<Plane> = [new Plane(), new Plane(), new Plane()];
