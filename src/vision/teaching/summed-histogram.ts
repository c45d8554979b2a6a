import type { Range } from "../../base/geometry";

export type Triple<T> = readonly [T, T, T];

export const AXES = [0, 1, 2] as const;

export type Weighted = [cell: Triple<number>, weight: number];

/** The first and last cell on each axis. */
export type Block = Triple<Range>;

/** Sums weights in the cells of a cube, and gives a function that totals any block in eight look-ups. */
export function summedHistogram(size: number, cells: Weighted[]): (block: Block) => number {
  const strides = [(size + 1) ** 2, size + 1, 1] as const;
  // Has a layer of zeros before each axis, so that running sums need no special case.
  const sums = new Float64Array((size + 1) ** 3);
  for (const [cell, weight] of cells)
    sums[(cell[0] + 1) * strides[0] + (cell[1] + 1) * strides[1] + cell[2] + 1]! += weight;
  for (const stride of strides) {
    const period = stride * (size + 1);
    for (let start = 0; start < sums.length; start += period) {
      for (let at = start + stride; at < start + period; at++) sums[at]! += sums[at - stride]!;
    }
  }
  return (block) => {
    let total = 0;
    for (let corner = 0; corner < 8; corner++) {
      let at = 0;
      let sign = 1;
      for (const axis of AXES) {
        const isLow = (corner >> axis) & 1;
        at += (isLow ? block[axis][0] : block[axis][1] + 1) * strides[axis];
        if (isLow) sign = -sign;
      }
      total += sign * sums[at]!;
    }
    return total;
  };
}
