import { areaOf, gapBetween, grown, sharedArea } from "../../base/geometry";
import type { Color } from "../color/color";
import { bySlot } from "../color/color";
import type { Look, Traits } from "../color/look";
import type { Patch, Scan } from "./engine";
import { lookOf, matcherOf } from "./match";
import type { FrameObject } from "./object";
export interface Recognized {
  object: FrameObject;
  traits: Traits;
  match: number;
}

// Bounds the work for a frame. Further pieces are specks, or too many to be one object.
const MOST_JOINED_PIECES = 32;
// A gap that a stripe, a seam or a wire leaves: in pixels, and as a share of the object's size.
const WIDEST_GAP = { pixels: 2, share: 0.2 };
// In sizes of the taught object.
const SMALLEST_SIZE = 0.07;

/** The objects that the pieces of one taught color make. Near pieces are joined where that makes a better match. */
export function assemble<Piece extends Patch>(
  { pieces, anatomy }: Scan<Piece>,
  look: Look,
  leastArea = 0,
): Recognized[] {
  const matchOf = matcherOf(look);
  const judge = (piece: Piece): Recognized & { piece: Piece } => {
    const [object, traits] = [anatomy.objectOf(piece), anatomy.traitsOf(piece)];
    object.match = matchOf(traits);
    return { piece, object, traits, match: object.match };
  };
  const wholes: ReturnType<typeof judge>[] = [];
  const joins = (piece: Piece, ownMatch: number): boolean => {
    const box = anatomy.boxOf(piece);
    return wholes.some((whole, index) => {
      if (gapBetween(whole.object, box) > WIDEST_GAP.pixels + WIDEST_GAP.share * Math.sqrt(whole.object.area))
        return false;
      const joined = judge(anatomy.join(whole.piece, piece));
      if (joined.match < anatomy.joinsAt * Math.max(whole.match, ownMatch)) return false;
      wholes[index] = joined;
      return true;
    });
  };
  for (const [rank, piece] of pieces.entries()) {
    const own = piece.area >= leastArea ? judge(piece) : undefined;
    const isJoined = rank < MOST_JOINED_PIECES && joins(piece, own?.match ?? 0);
    if (own && !isJoined) wholes.push(own);
  }
  return wholes;
}

/** Whether it lies mostly within a larger object that matches better: a rim, a reflection, or where two colors blend. */
function isFringe({ object, match }: Recognized, others: readonly Recognized[]): boolean {
  return others.some(
    (other) =>
      other.match > match &&
      other.object.area > object.area &&
      sharedArea(grown(other.object, WIDEST_GAP.pixels), object) > areaOf(object) / 2,
  );
}

/** A scan's objects, largest first. Those of a taught color are put together, matched, and dropped if they match poorly. */
export function recognize<Piece extends Patch>(
  { pieces, anatomy }: Scan<Piece>,
  colors: readonly Color[],
): FrameObject[] {
  const slots = bySlot(colors);
  const looks = slots.map((color) => color && lookOf(color));
  const objects = pieces.filter(({ slot }) => !looks[slot - 1]).map(anatomy.objectOf);
  const passing: Recognized[] = [];
  for (const [index, look] of looks.entries()) {
    if (!look) continue;
    const { minMatch } = slots[index]!;
    const own = { pieces: pieces.filter(({ slot }) => slot === index + 1), anatomy };
    const leastSide = SMALLEST_SIZE * Math.min(...look.like.map(({ size }) => size)) * anatomy.frame.width;
    if (minMatch) passing.push(...assemble(own, look, leastSide ** 2).filter(({ match }) => match >= minMatch));
    else objects.push(...assemble(own, look).map(({ object }) => object));
  }
  for (const found of passing) if (!isFringe(found, passing)) objects.push(found.object);
  return objects.sort((a, b) => b.area - a.area);
}
