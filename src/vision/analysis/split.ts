import { areaOf } from "../../base/geometry";
import type { Work } from "../../base/work";
import { bySlot } from "../color/color";
import type { Look, Traits } from "../color/look";
import { lookOf, matcherOf } from "../objects/match";
import { PixelPiece } from "../scanner/pixel-piece";
import { type Analysis, replacePiece } from "./analysis";
import { partsOfClump } from "./clump";

// A piece is tried if it is this many times longer than one object, or this much less solid.
const ODD = { stretch: 1.2, solidity: 0.05 };
// A clump's area, in objects, and how far its color may be off. Looser finds clumps that are further away or in shade,
// and cuts up more half-hidden objects and more of the background.
const CLUMP = { least: 0.6, most: 100, colorDistance: 1.2 };
const FEWEST_PIXELS = 50;
// How well the parts must match, beside the whole. Lower cuts more single objects in two.
const LEAST_GAIN = 1;
// In pictures: how much a frame may scan again. Smaller clumps beyond that stay whole.
const BUDGET = 2;
const MOST_CLUMPS = 48;
const MOST_PIECES = 256;

const DISK = { stretch: 1, solidity: 1 };

function isOdd({ stretch, solidity = 1 }: Traits, one: Pick<Traits, "stretch" | "solidity">): boolean {
  return stretch > ODD.stretch * one.stretch || solidity < (one.solidity ?? 1) - ODD.solidity;
}

/** Half the width of an ellipse of that area and stretch. */
const radiusOf = (area: number, stretch: number): number => Math.sqrt(area / Math.PI / stretch);

/** For objects whose size is not known: as if two lay side by side. */
export const guessRadius = (piece: PixelPiece): number => radiusOf(piece.area / 2, piece.shape().stretch);

/** Undefined for a piece that is no clump, as most are. Without a look, any odd shape is taken for one. */
function radiusInClump(piece: PixelPiece, look: Look | undefined): number | undefined {
  if (piece.area < FEWEST_PIXELS) return undefined;
  const shape = piece.shape();
  if (!look) return isOdd(shape, DISK) ? guessRadius(piece) : undefined;
  const one = look.like.reduce((a, b) => (b.size < a.size ? b : a));
  const area = (one.size * piece.picture.width) ** 2;
  if (piece.area < CLUMP.least * area || piece.area > CLUMP.most * area || !isOdd(shape, one)) return undefined;
  const { pixel } = piece.traits();
  const isOffColor = pixel && one.pixel && matcherOf(look).colorDistance(...pixel) > CLUMP.colorDistance;
  return isOffColor ? undefined : radiusOf(area, one.stretch);
}

function isBetterApart(piece: PixelPiece, parts: readonly PixelPiece[], look: Look): boolean {
  const { matchOf } = matcherOf(look);
  const worthOf = (each: PixelPiece): number => each.area * matchOf(each.shape());
  return parts.reduce((sum, part) => sum + worthOf(part), 0) > LEAST_GAIN * worthOf(piece);
}

/** Separates objects that touch, for the colors that ask for it. */
export function* split(analysis: Analysis): Work<void> {
  if (!analysis.colors.some((color) => color.split)) return;
  const slots = bySlot(analysis.colors);
  const looks = slots.map((color) => color && lookOf(color));
  let [pixels, clumps] = [BUDGET * areaOf(analysis.size), MOST_CLUMPS];
  for (const piece of analysis.pieces) {
    if (!(piece instanceof PixelPiece && slots[piece.slot - 1]?.split) || areaOf(piece.box) > pixels) continue;
    const look = looks[piece.slot - 1];
    const radius = radiusInClump(piece, look);
    if (!radius) continue;
    pixels -= areaOf(piece.box);
    const parts = partsOfClump(piece, radius);
    if (parts.length > 1 && (!look || isBetterApart(piece, parts, look))) replacePiece(analysis, piece, parts);
    if (--clumps === 0) break;
    yield;
  }
  analysis.pieces = analysis.pieces.slice(0, MOST_PIECES);
}
