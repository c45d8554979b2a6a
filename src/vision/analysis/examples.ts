// Makes each lesson hold on its own picture, whatever the model says.

import { areaOf, type Box, clipped, contains, grown, overlapOf, round, scaled } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Traits } from "../color/look";
import { KINDRED_COLOR, reachOf, SAME_COLOR, toleranceAt } from "../color/step-table";
import { isTransparent, type Picture } from "../pixels/picture";
import { meanOf, type Sample, samplesIn } from "../pixels/samples";
import { scan } from "../scanner/blob-scanner";
import type { Component } from "../scanner/component";
import { plainLayer } from "../scanner/runs";
import type { Candidate } from "./candidates";
import type { Comparison, Difference } from "./features";
import type { Judge } from "./model";

/** Two boxes that overlap this much are at one place. */
export const SAME_PLACE = 0.4;
/** Those that overlap this much are one object, at two tolerances. */
export const SAME_BOX = 1 - SAME_PLACE;
const SAMPLES = 64;

/** The model has its say, but what stands where an example stood, in that example's color, is what the user said it is. */
export function matchOf(candidate: Candidate, comparison: Comparison, judge: Judge<Comparison>): number {
  const overlapWith = ({ example }: Difference): number =>
    example.place ? overlapOf(candidate.place, example.place) : 0;
  const likenessTo = (difference: Difference): number => overlapWith(difference) ** 2 / (1 + difference.color ** 2);
  const { likes, unlikes } = comparison;
  const likeness = Math.max(...likes.map(likenessTo));
  const rulesOut = (unlike: Difference): boolean =>
    overlapWith(unlike) >= SAME_PLACE &&
    likenessTo(unlike) > likeness &&
    likes.every(({ color }) => unlike.color < color + SAME_COLOR);
  return unlikes.some(rulesOut) ? 0 : round(Math.max(likeness, judge(candidate, comparison)), 3);
}

/**
 * The pixels at an example's place that are nearest to its color, if they look as they did and stand out from what is around
 * them. The candidates may lack such a patch: a correction reaches less far, and other lessons may let it run into its background.
 */
export function* recall(picture: Picture, example: Traits, slot: number): Work<Component | undefined> {
  const [{ pixel, place, size, step = 0 }, { width, channels, data }] = [example, picture];
  const box = place && clipped(scaled(place, width, 0), picture);
  if (!pixel || !box || box.width < 1 || box.height < 1) return undefined;
  const [reach, fill] = [reachOf(pixel), Math.min(1, (size * width) ** 2 / areaOf(box))];
  const measured = (part: Box): (Sample & { distance: number })[] =>
    samplesIn(picture, SAMPLES, part).map((sample) => ({ ...sample, distance: reach(...sample.pixel) }));
  const inside = measured(box).sort((a, b) => a.distance - b.distance);
  const own = inside.slice(0, Math.ceil(fill * inside.length));
  const tolerance = own.at(-1)?.distance ?? Infinity;
  if (tolerance > toleranceAt(step + 1) || reach(...meanOf(own.map((sample) => sample.pixel))) > KINDRED_COLOR)
    return undefined;
  const ring = measured(grown(box, box.width / 2, box.height / 2)).filter(({ x, y }) => !contains(box, x, y));
  const blends = ({ distance }: { distance: number }): boolean => distance <= Math.max(tolerance, toleranceAt(step));
  if (ring.filter(blends).length > (fill * ring.length) / 2) return undefined;
  const slotAt = (index: number): number => {
    const at = index * channels;
    return !isTransparent(picture, at) && reach(data[at]!, data[at + 1]!, data[at + 2]!) <= tolerance ? slot : 0;
  };
  const pieces = yield* scan(plainLayer(picture, slotAt), { window: box, minArea: 1 });
  return pieces.reduce((whole, piece) => whole.with(piece));
}
