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
    private readonly color: HueColor,
    slot: number,
    private readonly matcher: Matcher,
  ) {
    this.pieces = pieces.filter((piece): piece is PixelPiece => piece instanceof PixelPiece && piece.slot === slot);
  }

  get doubtful(): PixelPiece[] {
    return this.pieces.slice(0, MOST_PIECES).filter((piece) => this.isDoubtful(piece));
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
    return piece.area >= SMALLEST_PIECE && this.matcher.matchOf(piece.traits()) < GOOD_MATCH;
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
      const classifier = new Classifier([{ name: this.color.name, slot: piece.slot, ...hsvOf(range) }]);
      const found = yield* scanPieces(piece.picture, classifier, { window: piece.box, maxObjects: 2 * MOST_PARTS });
      const parts = found
        .filter((part) => !this.isOfNeighbor(part, whole) && !isOfRival(part, whole))
        .slice(0, MOST_PARTS);
      const worth = Math.max(...parts.map((part) => this.worthOf(part)));
      if (worth > bar) [best, bar] = [{ parts, range }, worth];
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
  for (const [index, color] of bySlot(analysis.colors).entries()) {
    const look = color?.minMatch && lookOf(color);
    if (!look || !isHueColor(color)) continue;
    const refiner = new Refiner(analysis, color, index + 1, matcherOf(look));
    for (const piece of refiner.doubtful) replacePiece(analysis, piece, yield* refiner.partsOf(piece));
  }
}
