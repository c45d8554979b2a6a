import type { Range } from "../../base/geometry";
import type { Work } from "../../base/work";
import { hasHue } from "../pixels/tone";
import type { Background } from "./background";
import { imaginedPixels } from "./imagine";
import type { Segment } from "./segment";
import { AXES, type Block, blockAround, type Space, type Triple } from "./spaces";
import { SummedHistogram } from "./summed-histogram";

const MAX_ROUNDS = 20;
// How much the object counts as it is now; the rest is as it may be in other light. Lower makes wider ranges.
const PRESENT_SHARE = 0.15;
// With this slope, a logistic curve is close to the normal one.
const NORMAL_SLOPE = 1.7;
// What lies next to the object would run into it. Higher keeps a range further from that part of the background.
const BACKGROUND_WEIGHTS: Record<keyof Background, number> = { far: 1, near: 0.7, earlier: 1 };
// Most of the world is dull: a pixel is e times rarer for each step of this much chroma, down to a least share. A larger
// step keeps ranges further from pale and dark.
const UNSEEN = { chromaStep: 12, least: 0.002 };

const blockOf = (rangeAlong: (axis: 0 | 1 | 2) => Range): Block => [rangeAlong(0), rangeAlong(1), rangeAlong(2)];

/** For each edge between the cells of an axis, the share of the object that lies below it, now and in other light. */
function sharesBelow(cells: readonly number[], size: number, drift: number): number[] {
  const shares = new Array<number>(size).fill(0);
  for (const cell of cells) shares[cell]! += 1 / cells.length;
  const chanceBelow = (cell: number, edge: number): number =>
    (cell < edge ? PRESENT_SHARE : 0) +
    (1 - PRESENT_SHARE) / (1 + Math.exp((NORMAL_SLOPE * (cell + 0.5 - edge)) / drift));
  // Light that would carry a pixel beyond an end leaves it at that end.
  return Array.from({ length: size + 1 }, (_, edge) =>
    edge % size === 0 ? edge / size : shares.reduce((sum, share, cell) => sum + share * chanceBelow(cell, edge), 0),
  );
}

function histogramOf(background: Background, space: Space): SummedHistogram {
  return new SummedHistogram(space.sizes, (add) => {
    for (const part of ["far", "near", "earlier"] as const) {
      for (const pixel of background[part])
        add(space.cellOf(pixel), BACKGROUND_WEIGHTS[part] / background[part].length);
    }
  });
}

/** The share of backgrounds yet to be seen that a block takes. A dull object must keep away from the colorful instead. */
function unseenShareOf({ sizes, chromaOf, hasHue: isRound }: Space, isDull: boolean): (block: Block) => number {
  const folded: Triple<number> = [isRound ? 1 : sizes[0], sizes[1], sizes[2]];
  const histogram = new SummedHistogram(folded, (add) => {
    for (let a = 0; a < folded[0]; a++) {
      for (let b = 0; b < folded[1]; b++) {
        for (let c = 0; c < folded[2]; c++) {
          const chroma = chromaOf([a, b, c]);
          add([a, b, c], isDull ? chroma : Math.exp(-chroma / UNSEEN.chromaStep) + UNSEEN.least);
        }
      }
    }
  });
  const all = histogram.totalIn(blockOf((axis) => [0, folded[axis] - 1]));
  if (!isRound) return (block) => histogram.totalIn(block) / all;
  return ([[low, high], ...rest]) => (histogram.totalIn([[0, 0], ...rest]) * (high + 1 - low)) / sizes[0] / all;
}

/** Moves one side of the block at a time to where it scores best, until none gains. The block always holds `core`. */
function bestBlock(
  core: Triple<number>,
  sizes: Triple<number>,
  scoreOf: (block: Block) => number,
  isAllowed: (block: Block) => boolean,
): Block {
  let best = blockAround(core);
  let bestScore = scoreOf(best);
  const consider = (axis: number, range: Range): void => {
    const block = blockOf((other) => (other === axis ? range : best[other]));
    const score = scoreOf(block);
    if (score > bestScore + 1e-4 && isAllowed(block)) [best, bestScore] = [block, score];
  };
  for (let round = 0, before: Block | undefined; round < MAX_ROUNDS && best !== before; round++) {
    before = best;
    for (const axis of AXES) {
      for (let low = core[axis]; low >= 0; low--) consider(axis, [low, best[axis][1]]);
      for (let high = core[axis]; high < sizes[axis]; high++) consider(axis, [best[axis][0], high]);
    }
  }
  return best;
}

/** Gives a function that finds the block that takes most of the object and least else. `caution` scales the latter. */
export function* rangeFitter(
  background: Background,
  segment: Segment,
  space: Space,
  isAllowed: (block: Block) => boolean,
): Work<(caution: number) => Block> {
  const { sizes, drift, wariness } = space;
  const pixels = space.hasHue ? imaginedPixels(segment, background.near) : segment.pixels;
  const cells = pixels.map(space.cellOf);
  const below = AXES.map((axis) =>
    sharesBelow(
      cells.map((cell) => cell[axis]),
      sizes[axis],
      drift[axis],
    ),
  );
  yield;
  const seen = histogramOf(background, space);
  yield;
  const unseenShare = unseenShareOf(space, !hasHue(segment.typical));
  yield;
  const scoreOf = (block: Block, caution: number): number => {
    const shareAlong = (axis: 0 | 1 | 2): number => below[axis]![block[axis][1] + 1]! - below[axis]![block[axis][0]]!;
    // Without the wider block, a range would end right at a rival, which the slightest change of light then carries in.
    const wider = blockOf((axis) => [Math.max(0, block[axis][0] - 1), Math.min(sizes[axis] - 1, block[axis][1] + 1)]);
    const leak = (caution * (seen.totalIn(block) + seen.totalIn(wider))) / 2 + unseenShare(block);
    return Math.log(shareAlong(0) * shareAlong(1) * shareAlong(2) + 1e-30) - wariness * leak;
  };
  return (caution) => bestBlock(space.cellOf(segment.typical), sizes, (block) => scoreOf(block, caution), isAllowed);
}
