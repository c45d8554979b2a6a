import type { Range } from "../../base/geometry";

export type Triple<T> = readonly [T, T, T];

/** The first and last cell on each axis. */
export type Block = Triple<Range>;

const AXES = [0, 1, 2] as const;
const MAX_ROUNDS = 100;

/** Votes for and against the cells of a three-dimensional grid, and the search for the block that wins most. */
export class VoteGrid {
  /** Has a layer of zeros before each axis, so that running sums need no special case. */
  private readonly votes: Float64Array;
  private readonly strides: Triple<number>;

  constructor(private readonly sizes: Triple<number>) {
    this.strides = [(sizes[1] + 1) * (sizes[2] + 1), sizes[2] + 1, 1];
    this.votes = new Float64Array((sizes[0] + 1) * this.strides[0]);
  }

  vote([a, b, c]: Triple<number>, weight: number): void {
    this.votes[(a + 1) * this.strides[0] + (b + 1) * this.strides[1] + c + 1]! += weight;
  }

  /** Shares `total` out among all cells, by their weights. */
  spreadVotes(total: number, weightOf: (cell: Triple<number>) => number): void {
    const forEachCell = (visit: (cell: Triple<number>) => void): void => {
      for (let a = 0; a < this.sizes[0]; a++) {
        for (let b = 0; b < this.sizes[1]; b++) for (let c = 0; c < this.sizes[2]; c++) visit([a, b, c]);
      }
    };
    let sum = 0;
    forEachCell((cell) => {
      sum += weightOf(cell);
    });
    forEachCell((cell) => this.vote(cell, (total * weightOf(cell)) / sum));
  }

  /** Moves one side at a time, the one that gains most, until none gains. The block always holds `core`. */
  bestBlock(core: Block, isAllowed: (block: Block) => boolean): Block {
    const sums = this.runningSums();
    let best = core;
    let bestScore = this.score(sums, core);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const before = best;
      for (const block of this.neighborsOf(before, core)) {
        const score = this.score(sums, block);
        if (score <= bestScore + 1e-9 || !isAllowed(block)) continue;
        best = block;
        bestScore = score;
      }
      if (best === before) break;
    }
    return best;
  }

  private *neighborsOf(block: Block, core: Block): Generator<Block> {
    for (const axis of AXES) {
      const [low, high] = block[axis];
      const moved = (range: Range): Block => [
        axis === 0 ? range : block[0],
        axis === 1 ? range : block[1],
        axis === 2 ? range : block[2],
      ];
      for (let cell = core[axis][0]; cell >= 0; cell--) yield moved([cell, high]);
      for (let cell = core[axis][1]; cell < this.sizes[axis]; cell++) yield moved([low, cell]);
    }
  }

  private runningSums(): Float64Array {
    const sums = this.votes.slice();
    for (const axis of AXES) {
      const stride = this.strides[axis];
      const period = stride * (this.sizes[axis] + 1);
      for (let start = 0; start < sums.length; start += period) {
        for (let at = start + stride; at < start + period; at++) sums[at]! += sums[at - stride]!;
      }
    }
    return sums;
  }

  private score(sums: Float64Array, block: Block): number {
    let score = 0;
    for (let corner = 0; corner < 8; corner++) {
      let at = 0;
      let sign = 1;
      for (const axis of AXES) {
        const isLow = (corner >> axis) & 1;
        at += (isLow ? block[axis][0] : block[axis][1] + 1) * this.strides[axis];
        if (isLow) sign = -sign;
      }
      score += sign * sums[at]!;
    }
    return score;
  }
}
