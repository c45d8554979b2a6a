import type { Range } from "../../base/geometry";

export type Triple<T> = readonly [T, T, T];

export const AXES = [0, 1, 2] as const;

/** The first and last cell on each axis. */
export type Block = Triple<Range>;

/** Weights in the cells of a cube, summed so that any block's total takes eight look-ups. */
export class SummedHistogram {
  /** Has a layer of zeros before each axis, so that running sums need no special case. */
  private readonly sums: Float64Array;
  private readonly strides: Triple<number>;

  /** `fill` adds all the weights. */
  constructor(size: number, fill: (add: (cell: Triple<number>, weight: number) => void) => void) {
    const strides = [(size + 1) ** 2, size + 1, 1] as const;
    const sums = new Float64Array((size + 1) ** 3);
    fill((cell, weight) => {
      sums[(cell[0] + 1) * strides[0] + (cell[1] + 1) * strides[1] + cell[2] + 1]! += weight;
    });
    for (const axis of AXES) {
      const stride = strides[axis];
      const period = stride * (size + 1);
      for (let start = 0; start < sums.length; start += period) {
        for (let at = start + stride; at < start + period; at++) sums[at]! += sums[at - stride]!;
      }
    }
    this.sums = sums;
    this.strides = strides;
  }

  totalIn(block: Block): number {
    let total = 0;
    for (let corner = 0; corner < 8; corner++) {
      let at = 0;
      let sign = 1;
      for (const axis of AXES) {
        const isLow = (corner >> axis) & 1;
        at += (isLow ? block[axis][0] : block[axis][1] + 1) * this.strides[axis];
        if (isLow) sign = -sign;
      }
      total += sign * this.sums[at]!;
    }
    return total;
  }
}
