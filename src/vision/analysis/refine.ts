import { areaOf, centerOf, contains } from "../../base/geometry";
import type { Work } from "../../base/work";
import { Classifier } from "../color/classifier";
import { bySlot, type HsvRange, type HueColor, isHueColor } from "../color/color";
import { hsvOf, rangesOf } from "../color/lessons";
import { likelihoodOf, lookOf, type Matcher, matcherOf } from "../objects/match";
import { PixelPiece, scanPieces } from "../scanner/pixel-piece";
import { type Analysis, replacePiece } from "./analysis";
import { narrowerRanges } from "./narrow";

// A piece that matches this well is left alone. Higher mends more boxes, and costs more time.
const GOOD_MATCH = 0.7;
// How many times likelier a part must be than its piece. Lower makes more false objects out of the background.
const LEAST_GAIN = 1.3;
// A smaller piece has no room for an object and its background.
const SMALLEST_PIECE = 60;
// For each color and frame: the pieces that are tried, and the cuts for each. More find a few more objects.
const MOST_PIECES = 3;
const MOST_CUTS = 3;
// The largest parts that a narrower range leaves, which take the piece's place.
const MOST_PARTS = 4;
const SAMPLES = 64;
// In pictures: how much a frame may scan again, and how much for a color that has a good match already.
const BUDGET = { frame: 1, ifFound: 0.03 };

/** The pixels that may still be scanned again. */
interface Budget {
  pixels: number;
}

/** A narrower range is tried alone, and so also takes what a nearer color has won. */
function isOfRival(part: PixelPiece, { classifier, slot }: PixelPiece): boolean {
  const { pixel } = part.traits();
  return classifier.hasContests && pixel !== undefined && ![0, slot].includes(classifier.slotOf(...pixel));
}

class Refiner {
  /** The color's pieces as the scan found them. */
  private readonly pieces: PixelPiece[];

  constructor(
    { pieces }: Analysis,
    private budget: Budget,
    private readonly color: HueColor,
    slot: number,
    private readonly matcher: Matcher,
  ) {
    this.pieces = pieces.filter((piece): piece is PixelPiece => piece instanceof PixelPiece && piece.slot === slot);
  }

  /** The pieces that are worth a closer look. */
  choose(): PixelPiece[] {
    const found = this.pieces.find((piece) => this.matcher.reaches(piece, GOOD_MATCH));
    if (found) this.budget = { pixels: BUDGET.ifFound * areaOf(found.picture) };
    const doubtful = this.pieces.slice(0, MOST_PIECES).filter((piece) => this.isDoubtful(piece));
    // Another such object, with some background on it, would be the larger piece.
    return found ? doubtful.filter(({ area }) => area > found.area).slice(0, 1) : doubtful;
  }

  /** First by each lesson's range alone, since one lesson's object may lie on what another one takes. */
  *partsOf(piece: PixelPiece): Work<PixelPiece[]> {
    const lessons = rangesOf(this.color);
    const { parts, range } = yield* this.bestOf(piece, piece, lessons.length > 1 ? lessons : [], 1);
    const [largest = piece, ...others] = parts;
    if (!this.isDoubtful(largest)) return parts;
    const cuts = narrowerRanges(range ?? this.color, largest.sample(SAMPLES), this.matcher.colorDistance);
    return [...(yield* this.bestOf(piece, largest, cuts.slice(0, MOST_CUTS), LEAST_GAIN)).parts, ...others];
  }

  private isDoubtful(piece: PixelPiece): boolean {
    const isAffordable = areaOf(piece.box) <= this.budget.pixels;
    return isAffordable && !piece.clump && piece.area >= SMALLEST_PIECE && !this.matcher.reaches(piece, GOOD_MATCH);
  }

  private worthOf(piece: PixelPiece): number {
    return likelihoodOf({ match: this.matcher.matchOf(piece.traits()), area: piece.area });
  }

  /** What the best of these ranges leaves of a `piece`, which lies within `whole`; or else the piece. */
  private *bestOf(
    whole: PixelPiece,
    piece: PixelPiece,
    ranges: readonly HsvRange[],
    leastGain: number,
  ): Work<{ parts: PixelPiece[]; range?: HsvRange }> {
    let best: { parts: PixelPiece[]; range?: HsvRange } = { parts: [piece] };
    let bar = leastGain * this.worthOf(piece);
    for (const range of ranges) {
      if (areaOf(piece.box) > this.budget.pixels) break;
      this.budget.pixels -= areaOf(piece.box);
      const classifier = new Classifier([{ name: this.color.name, slot: piece.slot, ...hsvOf(range) }]);
      const found = yield* scanPieces(piece.picture, classifier, { window: piece.box, maxObjects: 2 * MOST_PARTS });
      const parts = found
        .filter((part) => !this.isOfNeighbor(part, whole) && !isOfRival(part, whole))
        .slice(0, MOST_PARTS);
      const worth = Math.max(...parts.map((part) => this.worthOf(part)));
      if (worth <= bar) continue;
      [best, bar] = [{ parts, range }, worth];
      if (parts.some((part) => this.matcher.reaches(part, GOOD_MATCH))) break;
    }
    return best;
  }

  /** A piece's box may hold other pieces, which are there already. */
  private isOfNeighbor(part: PixelPiece, whole: PixelPiece): boolean {
    const { cx, cy } = centerOf(part.box);
    return this.pieces.some(
      (other) => areaOf(other.box) < areaOf(whole.box) && other.area >= part.area && contains(other.box, cx, cy),
    );
  }
}

/** Looks for a taught object inside a piece that matches poorly, as one does that has run into its background. */
export function* refine(analysis: Analysis): Work<void> {
  const budget = { pixels: BUDGET.frame * areaOf(analysis.size) };
  for (const [index, color] of bySlot(analysis.colors).entries()) {
    const look = color?.minMatch && lookOf(color);
    if (!look || !isHueColor(color)) continue;
    const refiner = new Refiner(analysis, budget, color, index + 1, matcherOf(look));
    for (const piece of refiner.choose()) replacePiece(analysis, piece, yield* refiner.partsOf(piece));
  }
}
