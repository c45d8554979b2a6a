// An AVRcam sends boxes and no pixels, so those of a taught color are judged by their size and stretch alone.

import { grown, round, type Size, touchesEdge } from "../../base/geometry";
import { lookOf } from "../color/classifier";
import { bySlot, type Color } from "../color/color";
import type { Look, Traits } from "../color/look";
import { SURE_MATCH } from "../objects/match";
import { type FrameObject, joinObjects } from "../objects/object";
import { type Analysis, largestFirst, SMALLEST_SIZE, WEAK_MATCH } from "./analysis";
import { areNear, WIDEST_GAP } from "./candidates";
import { isMostlyIn } from "./choose";

/** How much the logarithms of size and stretch usually differ between two sights of one object. */
const USUAL = { size: 1.4, stretch: 0.5 };
// What they count for where the picture's edge hides part of the object.
const CUT_WEIGHT = 0.3;
// Keeps a box that is as near to both kinds of example from being doubted for a trifle.
const DOUBT_SLACK = 0.5;
// The firmware cuts any shape that is not convex into pieces. Two are one if together they keep this share of each one's match.
const JOINS_AT = 0.5;

function distanceBetween({ size, stretch, isCut }: Traits, example: Traits): number {
  // It grows slowly, since objects turn, recede and are half hidden: no one trait rules an object out.
  const costOf = (steps: number, isHidden: boolean | undefined): number =>
    Math.log1p((isHidden ? CUT_WEIGHT * steps : steps) ** 2);
  const growth = Math.log(size / example.size);
  return (
    costOf(growth / USUAL.size, growth > 0 ? example.isCut : isCut) +
    costOf(Math.log(stretch / example.stretch) / USUAL.stretch, isCut || example.isCut)
  );
}

/** 0–1: how near a box is to one that was taught, and less if it is nearer to one that was ruled out. */
export function boxMatchOf(traits: Traits, { like, unlike }: Look): number {
  const nearest = (examples: readonly Traits[]): number =>
    Math.min(...examples.map((each) => distanceBetween(traits, each)));
  const near = nearest(like);
  return round((Math.exp(-near / 2) * (Math.min(near, nearest(unlike)) + DOUBT_SLACK)) / (near + DOUBT_SLACK), 3);
}

function joined(pieces: FrameObject[], leastArea: number, matchOf: (box: FrameObject) => number): FrameObject[] {
  const wholes: FrameObject[] = [];
  for (const piece of pieces) {
    const own = piece.area < leastArea ? 0 : matchOf(piece);
    const host = wholes.findIndex(
      (whole) =>
        areNear(whole, whole.area, piece) &&
        matchOf(joinObjects(whole, piece, "boxes")) >= JOINS_AT * Math.max(matchOf(whole), own),
    );
    if (host >= 0) wholes[host] = joinObjects(wholes[host]!, piece, "boxes");
    else if (piece.area >= leastArea) wholes.push(piece);
  }
  return wholes.map((whole) => ({ ...whole, match: matchOf(whole) }));
}

/** Whether it lies mostly within a larger object that matches better: a rim, a reflection, or where two colors blend. */
const isFringeOf = (box: FrameObject, other: FrameObject): boolean =>
  box.match! < Math.min(SURE_MATCH, other.match!) &&
  other.area > box.area &&
  isMostlyIn(box, grown(other, WIDEST_GAP.pixels));

export function judgeBoxes(boxes: readonly FrameObject[], frame: Size, colors: readonly Color[]): Analysis {
  const traitsOf = (box: FrameObject): Traits => ({
    size: Math.sqrt(box.area) / frame.width,
    stretch: Math.max(box.width / box.height, box.height / box.width),
    isCut: touchesEdge(box, frame),
  });
  const [slots, pieces] = [bySlot(colors), boxes.toSorted(largestFirst)];
  const objects = pieces.filter(({ slot }) => !lookOf(slots[slot - 1]));
  const [passing, weak]: [FrameObject[], FrameObject[]] = [[], []];
  for (const [index, color] of slots.entries()) {
    const [look, minMatch] = [lookOf(color), color?.minMatch ?? 0];
    if (!look) continue;
    const leastSide = minMatch && SMALLEST_SIZE * Math.min(...look.like.map(({ size }) => size)) * frame.width;
    const own = pieces.filter(({ slot }) => slot === index + 1);
    for (const whole of joined(own, leastSide ** 2, (box) => boxMatchOf(traitsOf(box), look))) {
      if (!minMatch) objects.push(whole);
      else if (whole.match! >= WEAK_MATCH * minMatch) (whole.match! >= minMatch ? passing : weak).push(whole);
    }
  }
  const isApart = (box: FrameObject): boolean => !passing.some((other) => isFringeOf(box, other));
  objects.push(...passing.filter(isApart));
  return { measure: "boxes", objects: objects.sort(largestFirst), weak: weak.filter(isApart), traitsOf };
}
