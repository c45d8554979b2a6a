import { type Box, centerOf, contains } from "../../base/geometry";
import { partsOfClump } from "../analysis/clump";
import { guessRadius } from "../analysis/split";
import type { Traits } from "../color/look";
import type { Piece } from "../objects/piece";
import { gaugeOf } from "../pixels/tone";
import { PixelPiece } from "../scanner/pixel-piece";

// What counts as round: alone, and in a clump, which dents it. Looser turns `split` on for more colors, and takes more
// odd shapes for clumps.
const ROUND = { stretch: 1.45, solidity: 0.85 };
const ROUND_IN_CLUMP = { stretch: 1.65, solidity: 0.7 };
// The objects of a clump are of a kind: at least `share` of it is round parts of about the size and color of the one
// that was pointed at.
const ALIKE = { size: 1.7, color: 0.6, share: 0.7 };

export const isRound = ({ stretch, solidity = 1 }: Traits, limit = ROUND): boolean =>
  stretch <= limit.stretch && solidity >= limit.solidity;

const roundnessOf = ({ stretch, solidity = 1 }: Traits): number => solidity / Math.sqrt(stretch);

function areAlike(a: Piece, b: Piece): boolean {
  const [own, other] = [a.traits().pixel, b.traits().pixel];
  const hasLikeColor = own && other && gaugeOf(own)(...other) <= ALIKE.color;
  return hasLikeColor === true && Math.max(a.area, b.area) <= ALIKE.size * Math.min(a.area, b.area);
}

/** One object to learn from, if the piece is a clump of round ones and the region points at one of them: the roundest. */
export function singleOut(piece: Piece, region: Box): Piece | undefined {
  if (!(piece instanceof PixelPiece)) return undefined;
  const parts = partsOfClump(piece, guessRadius(piece));
  const middle = centerOf(region);
  const offsetOf = ({ box }: Piece): number => Math.hypot(centerOf(box).cx - middle.cx, centerOf(box).cy - middle.cy);
  const pointed = parts.reduce((a, b) => (offsetOf(b) < offsetOf(a) ? b : a));
  const kin = parts.filter((part) => isRound(part.shape(), ROUND_IN_CLUMP) && areAlike(part, pointed));
  const inRegion = kin.filter(({ box }) => contains(region, centerOf(box).cx, centerOf(box).cy));
  const share = kin.reduce((sum, part) => sum + part.area, 0) / piece.area;
  if (kin.length < 2 || inRegion.length > 1 || share < ALIKE.share) return undefined;
  return kin.reduce((a, b) => (roundnessOf(b.shape()) > roundnessOf(a.shape()) ? b : a));
}
