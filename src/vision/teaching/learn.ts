import type { Color } from "../color/color";
import type { Rgb } from "../pixels/picture";
import type { Examples } from "./examples";
import { relit, SIMILAR_LIGHT } from "./lights";
import { hasHue } from "./likeness";
import type { Space } from "./spaces";
import { type Block, type Triple, VoteGrid } from "./vote-grid";

const RELIT_SAMPLES = 6000;

/** What it is worth to take all of each, where the region's pixels count 1. */
const VOTES = {
  regionInOtherLight: 3,
  wholeObject: 1.5,
  wholePicture: -8,
  /** Another surface of the object's size, which counts for more than its share of the picture. */
  rival: -2,
  /** Backgrounds that are yet to be seen. */
  unseen: -5,
};

// Most of the world is dull: a pixel is e times rarer for each step of this much chroma.
const DULL_CHROMA = 20;
const SMALLEST_OBJECT_SAMPLES = 10;

/**
 * The color that takes most of the object, as it is and as it would look in other light, and least of anything else.
 * Undefined if not even the object's typical pixel is allowed.
 */
export function learnColor(
  name: string,
  { typical, pointedAt, wholeObject, background, surfaces }: Examples,
  space: Space,
  isAllowed: (color: Color) => boolean,
): Color | undefined {
  const [a, b, c] = space.cellOf(typical);
  const core: Block = [
    [a, a],
    [b, b],
    [c, c],
  ];
  const allows = (block: Block): boolean => isAllowed(space.colorOf(name, block));
  if (!allows(core)) return undefined;

  const grid = new VoteGrid(space.sizes);
  const vote = (pixels: readonly Rgb[], votes: number): void => {
    for (const pixel of pixels) grid.vote(space.cellOf(pixel), votes / pixels.length);
  };
  vote(pointedAt, 1);
  vote(relit(pointedAt, RELIT_SAMPLES, space.lightChange), VOTES.regionInOtherLight);
  vote(wholeObject, VOTES.wholeObject);
  vote(background, VOTES.wholePicture);
  const againstSurfaces = (VOTES.rival * surfaces.length) / Math.max(wholeObject.length, SMALLEST_OBJECT_SAMPLES);
  vote(surfaces, againstSurfaces);
  // Without this a range would end right at a rival, which the slightest change of light then carries in.
  vote(relit(surfaces, surfaces.length, SIMILAR_LIGHT), againstSurfaces * space.wariness);
  // An object that is dull itself must keep away from the colorful instead.
  const dullness = (cell: Triple<number>): number => Math.exp(-space.chromaOf(cell) / DULL_CHROMA);
  grid.spreadVotes(VOTES.unseen, hasHue(typical) ? dullness : space.chromaOf);
  return space.colorOf(name, grid.bestBlock(core, allows));
}
