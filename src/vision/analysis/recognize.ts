import { areaOf, gapBetween, grown, sharedArea } from "../../base/geometry";
import type { Work } from "../../base/work";
import { bySlot, defaultName } from "../color/color";
import type { Look, Traits } from "../color/look";
import { lookOf, matcherOf, SURE_MATCH } from "../objects/match";
import type { FrameObject, Measure } from "../objects/object";
import type { Piece } from "../objects/piece";
import type { Analysis } from "./analysis";

export interface Recognized {
  piece: Piece;
  object: FrameObject;
  traits: Traits;
  match: number;
}

// Bounds the work for a frame. Further pieces are specks, or too many to be one object.
const MOST_JOINED_PIECES = 32;
const MOST_INCOMPLETE = 6;
const MATCH_STEP = 0.001;
// A gap that a stripe, a seam or a wire leaves: in pixels, and as a share of the object's size.
const WIDEST_GAP = { pixels: 2, share: 0.2 };
// Two pieces are one object if together they keep this share of the better one's match. The firmware cuts any shape that
// is not convex into pieces.
const JOINS_AT: Record<Measure, number> = { pixels: 1, boxes: 0.5 };
// In sizes of the taught object.
const SMALLEST_SIZE = 0.07;
// As a share of `minMatch`. Lower follows an object through more blur, and stays longer on what it has left behind.
const WEAK_MATCH = 0.25;

/** The objects that the pieces of one taught color make. Near pieces are joined where that makes a better match. */
export function assemble(
  { measure, colors }: Analysis,
  pieces: readonly Piece[],
  look: Look,
  least = { area: 0, match: 0 },
): Recognized[] {
  const [{ matchOf, reaches }, slots] = [matcherOf(look), bySlot(colors)];
  const wholes: { piece: Piece; match: number }[] = [];
  const joins = (piece: Piece): boolean =>
    wholes.some((whole) => {
      if (piece.clump && piece.clump === whole.piece.clump) return false;
      const widestGap = WIDEST_GAP.pixels + WIDEST_GAP.share * Math.sqrt(whole.piece.area);
      if (gapBetween(whole.piece.box, piece.box) > widestGap) return false;
      const joined = whole.piece.joinedWith(piece);
      if (!reaches(joined, JOINS_AT[measure] * whole.match)) return false;
      const match = matchOf(joined.traits());
      if (piece.area >= least.area && reaches(piece, match / JOINS_AT[measure] + MATCH_STEP / 2)) return false;
      Object.assign(whole, { piece: joined, match });
      return true;
    });
  for (const [rank, piece] of pieces.entries()) {
    if ((rank < MOST_JOINED_PIECES && joins(piece)) || piece.area < least.area) continue;
    // A large piece may yet be completed by smaller ones.
    if (rank < MOST_INCOMPLETE || reaches(piece, least.match)) wholes.push({ piece, match: matchOf(piece.traits()) });
  }
  return wholes
    .filter(({ match }) => match >= least.match)
    .map(({ piece, match }) => ({
      piece,
      match,
      traits: piece.traits(),
      object: Object.assign(piece.toObject(slots[piece.slot - 1]!.name), { match }),
    }));
}

/** Whether it lies mostly within a larger object that matches better: a rim, a reflection, or where two colors blend. */
function isFringe({ object, match, piece }: Recognized, others: readonly Recognized[]): boolean {
  return (
    match < SURE_MATCH &&
    others.some(
      (other) =>
        other.match > match &&
        other.object.area > object.area &&
        !(piece.clump && piece.clump === other.piece.clump) &&
        sharedArea(grown(other.object, WIDEST_GAP.pixels), object) > areaOf(object) / 2,
    )
  );
}

/** Makes objects of pieces. Those of a taught color are put together, matched, and dropped if they match poorly. */
export function* recognize(analysis: Analysis): Work<void> {
  const { pieces, colors, size } = analysis;
  const slots = bySlot(colors);
  const looks = slots.map((color) => color && lookOf(color));
  const objects = pieces
    .filter(({ slot }) => !looks[slot - 1])
    .map((piece) => piece.toObject(slots[piece.slot - 1]?.name ?? defaultName(piece.slot)));
  const passing: Recognized[] = [];
  const weak: Recognized[] = [];
  for (const [index, look] of looks.entries()) {
    if (!look) continue;
    const { minMatch } = slots[index]!;
    const own = pieces.filter(({ slot }) => slot === index + 1);
    const leastSide = SMALLEST_SIZE * Math.min(...look.like.map((traits) => traits.size)) * size.width;
    if (minMatch) {
      for (const found of assemble(analysis, own, look, { area: leastSide ** 2, match: WEAK_MATCH * minMatch }))
        (found.match >= minMatch ? passing : weak).push(found);
    } else objects.push(...assemble(analysis, own, look).map(({ object }) => object));
    yield;
  }
  const objectsOf = (all: Recognized[]): FrameObject[] =>
    all.filter((found) => !isFringe(found, passing)).map(({ object }) => object);
  objects.push(...objectsOf(passing));
  analysis.weak = objectsOf(weak);
  analysis.objects = objects.sort((a, b) => b.area - a.area);
}
