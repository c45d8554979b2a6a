import type { Range } from "../../base/geometry";
import { contains, grown } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Picture } from "../pixels/picture";
import { gaugeOf, hasHue } from "../pixels/tone";
import type { Sample } from "./samples";
import { samplesIn } from "./samples";
import type { Segment } from "./segment";
import type { Block, Space, Triple } from "./spaces";
import { AXES, blockAround } from "./spaces";
import { SummedHistogram } from "./summed-histogram";

const MAX_ROUNDS = 20;
// How much the object counts as it is now; the rest is as it may be in other light.
const PRESENT_SHARE = 0.3;
// Against the whole picture, which counts 1. What lies next to the object would run into it.
const NEIGHBORHOOD_WEIGHT = 0.25;
// On the object's gauge: as far as another of the same objects may be, in its own light.
const KIN = 1.3;
// Most of the world is dull: a pixel is e times rarer for each step of this much chroma.
const DULL_CHROMA = 20;

const blockOf = (rangeAlong: (axis: 0 | 1 | 2) => Range): Block => [rangeAlong(0), rangeAlong(1), rangeAlong(2)];

/** For each edge between the cells of an axis, the share of the object that lies below it, now and in other light. */
function sharesBelow(cells: readonly number[], size: number, drift: number): number[] {
  const shares = new Array<number>(size).fill(0);
  for (const cell of cells) shares[cell]! += 1 / cells.length;
  const chanceBelow = (cell: number, edge: number): number =>
    (cell < edge ? PRESENT_SHARE : 0) + (1 - PRESENT_SHARE) / (1 + Math.exp((1.7 * (cell + 0.5 - edge)) / drift));
  // Light that would carry a pixel beyond an end leaves it at that end.
  return Array.from({ length: size + 1 }, (_, edge) =>
    edge % size === 0 ? edge / size : shares.reduce((sum, share, cell) => sum + share * chanceBelow(cell, edge), 0),
  );
}

/** The rest of the picture. Pixels of the object's own color are left out: they may be more of the same objects. */
function backgroundOf(picture: Picture, { box, typical }: Segment, space: Space): SummedHistogram {
  const gauge = gaugeOf(typical);
  const isOther = ({ x, y, pixel }: Sample): boolean => !contains(box, x, y) && gauge(...pixel) > KIN;
  const far = samplesIn(picture, 12_000).filter(isOther);
  const near = samplesIn(picture, 4000, grown(box, Math.max(box.width, box.height))).filter(isOther);
  return new SummedHistogram(space.sizes, (add) => {
    for (const { pixel } of far) add(space.cellOf(pixel), 1 / far.length);
    for (const { pixel } of near) add(space.cellOf(pixel), NEIGHBORHOOD_WEIGHT / near.length);
  });
}

/** Backgrounds that are yet to be seen. An object that is dull itself must keep away from the colorful instead. */
function unseenOf({ sizes, chromaOf }: Space, isDull: boolean): SummedHistogram {
  return new SummedHistogram(sizes, (add) => {
    for (let a = 0; a < sizes[0]; a++) {
      for (let b = 0; b < sizes[1]; b++) {
        for (let c = 0; c < sizes[2]; c++) {
          const chroma = chromaOf([a, b, c]);
          add([a, b, c], isDull ? chroma : Math.exp(-chroma / DULL_CHROMA) + 0.002);
        }
      }
    }
  });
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
  picture: Picture,
  segment: Segment,
  space: Space,
  isAllowed: (block: Block) => boolean,
): Work<(caution: number) => Block> {
  const { sizes, drift, wariness, imagine } = space;
  const cells = (imagine ? segment.pixels.map(imagine) : segment.pixels).map(space.cellOf);
  const below = AXES.map((axis) =>
    sharesBelow(
      cells.map((cell) => cell[axis]),
      sizes[axis],
      drift[axis],
    ),
  );
  yield;
  const seen = backgroundOf(picture, segment, space);
  yield;
  const unseen = unseenOf(space, !hasHue(segment.typical));
  const allUnseen = unseen.totalIn(blockOf((axis) => [0, sizes[axis] - 1]));
  yield;
  const scoreOf = (block: Block, caution: number): number => {
    const shareAlong = (axis: 0 | 1 | 2): number => below[axis]![block[axis][1] + 1]! - below[axis]![block[axis][0]]!;
    // Without the wider block, a range would end right at a rival, which the slightest change of light then carries in.
    const wider = blockOf((axis) => [Math.max(0, block[axis][0] - 1), Math.min(sizes[axis] - 1, block[axis][1] + 1)]);
    const leak = (caution * (seen.totalIn(block) + seen.totalIn(wider))) / 2 + unseen.totalIn(block) / allUnseen;
    return Math.log(shareAlong(0) * shareAlong(1) * shareAlong(2) + 1e-30) - wariness * leak;
  };
  return (caution) => bestBlock(space.cellOf(segment.typical), sizes, (block) => scoreOf(block, caution), isAllowed);
}
