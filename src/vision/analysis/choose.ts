import { areaOf, type Box, offCenterOf, overlapOf, sharedArea } from "../../base/geometry";
import { least } from "../../base/statistics";
import { SURE_MATCH } from "../objects/match";
import { WEAK_MATCH } from "./analysis";
import { SAME_BOX, SAME_PLACE } from "./examples";

export interface Judged {
  /** In widths of the picture. */
  place: Box;
  slot: number;
  match: number;
  minMatch: number;
  isWeak: boolean;
  /** From the nearest example. */
  difference: number;
}

// In its sides. Outlines whose middles are further apart are not of one object.
const CONCENTRIC = 0.12;
// Beside a sure object, a doubtful one with less than this share of its area is a crumb: it needs a far better match.
const CRUMB = 1 / 16;

export const isMostlyIn = (box: Box, other: Box): boolean => sharedArea(box, other) > areaOf(box) / 2;
export const isOn = (box: Box, other: Box): boolean => isMostlyIn(box, other) || isMostlyIn(other, box);

function hides(chosen: Judged, { slot, match, difference, place }: Judged): boolean {
  if (chosen.slot === slot) return isOn(place, chosen.place);
  // Another color within an object's box is a rim or a glint, unless it is much like its own example.
  return (match < SURE_MATCH || difference > 1) && isMostlyIn(place, chosen.place);
}

/** An object is found at several tolerances, with nearly the same match. It gets the outline that they agree on most. */
export function agreed<T extends Pick<Judged, "place" | "match">>(best: T, votes: readonly T[]): T {
  const near = votes.filter(({ place }) => overlapOf(place, best.place) >= SAME_PLACE);
  const supportOf = ({ place }: T): number =>
    near.reduce((sum, vote) => sum + vote.match * overlapOf(vote.place, place), 0);
  return { ...least(near, (vote) => -supportOf(vote))!, match: best.match };
}

function bestApart<T extends Judged>(ranked: readonly T[]): T[] {
  const chosen: T[] = [];
  for (const next of ranked) {
    if (chosen.some((other) => hides(other, next))) continue;
    const isPart = ({ slot, place, isWeak }: T): boolean =>
      slot === next.slot && !isWeak && areaOf(place) < SAME_BOX * areaOf(next.place) && isMostlyIn(place, next.place);
    const parts = bestApart(ranked.filter((each) => isPart(each) && !chosen.some((other) => hides(other, each))));
    const sumOf = (key: "match" | "difference"): number => parts.reduce((sum, part) => sum + part[key] ** 2, 0);
    const isClump =
      parts.length > 1 && sumOf("match") > next.match ** 2 && sumOf("difference") < parts.length * next.difference ** 2;
    chosen.push(...(isClump ? parts : [next]));
  }
  return chosen;
}

/** Those that match best and do not overlap. Several within one take its place if they are more like the taught object. */
export function choose<T extends Judged>(all: readonly T[]): T[] {
  const ranked = all.toSorted((a, b) => Number(a.isWeak) - Number(b.isWeak) || b.match - a.match);
  const chosen = bestApart(ranked);
  const sure = chosen.filter(({ match }) => match >= SURE_MATCH);
  const isCrumb = ({ slot, match, minMatch, place }: T): boolean =>
    match < Math.min(SURE_MATCH, minMatch / WEAK_MATCH) &&
    sure.some((other) => other.slot === slot && areaOf(place) < CRUMB * areaOf(other.place));
  return chosen.map((best) => {
    const isOwn = ({ slot, place }: T): boolean => slot === best.slot && offCenterOf(best.place, place) <= CONCENTRIC;
    return { ...agreed(best, all.filter(isOwn)), isWeak: best.isWeak || isCrumb(best) };
  });
}
