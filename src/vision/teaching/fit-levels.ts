// Fits RGB ranges in the firmware's levels.

import type { Range } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { RgbColor } from "../color/color";
import { LEVEL_COUNT, levelOf } from "../pixels/levels";
import type { Rgb } from "../pixels/picture";
import { hasHue } from "../pixels/tone";
import type { Background } from "./background";
import type { Picked } from "./pick";
import { AXES, type Block, summedHistogram, type Triple, type Weighted } from "./summed-histogram";

const CELLS = LEVEL_COUNT - 1;
const MAX_ROUNDS = 20;
// How far other light usually moves a channel: in levels, and more for each level. More makes wider ranges.
const DRIFT = { least: 0.37, share: 0.06 };
// Most of the world is dull: a pixel is e times rarer for each step of this much chroma. A larger step keeps ranges
// further from pale and dark.
const CHROMA_STEP = 12;

const blockOf = (rangeAlong: (axis: 0 | 1 | 2) => Range): Block => [rangeAlong(0), rangeAlong(1), rangeAlong(2)];
const cellOf = (pixel: Rgb): Triple<number> => [levelOf(pixel[0]) - 1, levelOf(pixel[1]) - 1, levelOf(pixel[2]) - 1];

export type Levels = Omit<RgbColor, "name">;
type Allows = (levels: Levels) => boolean;

function levelsOf(block: Block): Levels {
  const [red, green, blue] = blockOf((axis) => [(block[axis][0] + 1) * 16, (block[axis][1] + 1) * 16]);
  return { red, green, blue };
}

/** For each edge between the cells of an axis, the share of the object that lies below it, in this light and in others. */
function sharesBelow(cells: readonly Triple<number>[], axis: 0 | 1 | 2, drift: number): number[] {
  const chanceBelow = (cell: Triple<number>, edge: number): number =>
    1 / (1 + Math.exp((cell[axis] + 0.5 - edge) / drift));
  // Light that would carry a pixel beyond an end leaves it at that end.
  return Array.from({ length: CELLS + 1 }, (_, edge) =>
    edge % CELLS === 0 ? edge / CELLS : cells.reduce((sum, cell) => sum + chanceBelow(cell, edge), 0) / cells.length,
  );
}

/** The share of backgrounds yet to be seen that a block takes. A dull object must keep away from the colorful instead. */
function unseenShareOf(isDull: boolean): (block: Block) => number {
  const cells = Array.from({ length: CELLS ** 3 }, (_, index): Weighted => {
    const cell = [index % CELLS, Math.floor(index / CELLS) % CELLS, Math.floor(index / CELLS ** 2)] as const;
    const chroma = 16 * (Math.max(...cell) - Math.min(...cell));
    return [cell, isDull ? chroma : Math.exp(-chroma / CHROMA_STEP)];
  });
  const totalIn = summedHistogram(CELLS, cells);
  const all = totalIn(blockOf(() => [0, CELLS - 1]));
  return (block) => totalIn(block) / all;
}

/** Moves one side of the block at a time to where it scores best, until none gains. The block always holds `core`. */
function bestLevels(core: Triple<number>, scoreOf: (block: Block) => number, isAllowed: Allows): Levels {
  let best = blockOf((axis) => [core[axis], core[axis]]);
  let bestScore = scoreOf(best);
  const consider = (axis: number, range: Range): void => {
    const block = blockOf((other) => (other === axis ? range : best[other]));
    const score = scoreOf(block);
    if (score > bestScore + 1e-4 && isAllowed(levelsOf(block))) [best, bestScore] = [block, score];
  };
  for (let round = 0, before: Block | undefined; round < MAX_ROUNDS && best !== before; round++) {
    before = best;
    for (const axis of AXES) {
      for (let low = core[axis]; low >= 0; low--) consider(axis, [low, best[axis][1]]);
      for (let high = core[axis]; high < CELLS; high++) consider(axis, [best[axis][0], high]);
    }
  }
  return levelsOf(best);
}

/** Gives a function that finds the ranges that take most of the object and least else. `caution` scales the background. */
export function* levelFitter(
  background: Background,
  { candidate: { pixel: typical }, pixels }: Picked,
  isAllowed: Allows,
): Work<(caution: number) => Levels> {
  const cells = [typical, ...pixels].map(cellOf);
  const below = AXES.map((axis) => sharesBelow(cells, axis, DRIFT.least + (DRIFT.share * typical[axis]) / 16));
  yield;
  const weighted = (part: readonly Rgb[]): Weighted[] => part.map((pixel) => [cellOf(pixel), 1 / part.length]);
  const seenIn = summedHistogram(CELLS, Object.values(background).flatMap(weighted));
  const unseenShare = unseenShareOf(!hasHue(typical));
  yield;
  const scoreOf = (block: Block, caution: number): number => {
    const shareAlong = (axis: 0 | 1 | 2): number => below[axis]![block[axis][1] + 1]! - below[axis]![block[axis][0]]!;
    // Without the wider block, a range would end right at a rival, which the slightest change of light then carries in.
    const wider = blockOf((axis) => [Math.max(0, block[axis][0] - 1), Math.min(CELLS - 1, block[axis][1] + 1)]);
    const leak = caution * (seenIn(block) + seenIn(wider)) + 2 * unseenShare(block);
    return Math.log(shareAlong(0) * shareAlong(1) * shareAlong(2) + 1e-30) - leak;
  };
  return (caution) => bestLevels(cellOf(typical), (block) => scoreOf(block, caution), isAllowed);
}
