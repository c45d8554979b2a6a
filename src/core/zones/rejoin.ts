import { type Box, gapBetween, union } from "../../base/geometry";
import { type FrameObject, joinObjects, type Measure } from "../../vision/objects/object";
import type { Body } from "./rule";

// What a wire or a stripe hides: in pixels, and as a share of the edges that face each other.
const WIDEST_CUT = { pixels: 4, share: 0.3 };
// The two edges of a cut lie beside each other for this share of the shorter one.
const FACING = 0.8;
// A piece is this many times more slender than its whole. Lower takes more objects that lie side by side for one.
const SLENDER = 1.3;
// How much longer than a moment ago an object may be, with its cut.
const LONGEST_GROWTH = 1.2;

const stretchOf = ({ width, height }: Box): number => Math.max(width / height, height / width);

function areHalves(a: FrameObject, b: FrameObject, before: readonly Body[]): boolean {
  const gap = gapBetween(a, b);
  if (a.color !== b.color || a.heading !== undefined || gap <= 0) return false;
  const whole = union(a, b);
  const [along, across] =
    whole.width - a.width - b.width === gap ? (["height", "width"] as const) : (["width", "height"] as const);
  const faces = a[along] + b[along] - whole[along] >= FACING * Math.min(a[along], b[along]);
  if (!faces || gap > Math.max(WIDEST_CUT.pixels, WIDEST_CUT.share * whole[along])) return false;
  const wasOne = ({ object: last }: Body): boolean =>
    last.color === a.color && gapBetween(last, whole) < 0 && whole[across] <= LONGEST_GROWTH * last[across];
  return Math.max(stretchOf(a), stretchOf(b)) > SLENDER * stretchOf(whole) || before.some(wasOne);
}

/**
 * Puts together what a wire in front of an object, or a stripe on it, has cut in two. `before` is the last frame's result.
 * A taught color's objects stay as they are, since its look has judged their pieces already.
 */
export function rejoin(bodies: readonly Body[], before: readonly Body[], measure: Measure): Body[] {
  const wholes: Body[] = [];
  for (let body of bodies) {
    while (body.object.match === undefined) {
      const index = wholes.findIndex((whole) => areHalves(whole.object, body.object, before));
      if (index < 0) break;
      const [elder] = wholes.splice(index, 1) as [Body];
      const { id, age, vx, vy } = elder.object;
      const object = { ...joinObjects(elder.object, body.object, measure), id, age, vx, vy };
      body = { object, ways: [...elder.ways, ...body.ways], isBelievable: elder.isBelievable || body.isBelievable };
    }
    wholes.push(body);
  }
  return wholes;
}
