// Makes each lesson hold on its own picture, whatever the model says.

import { type Box, clipped, grown, overlapOf, round, scaled } from "../../base/geometry";
import { atOnce } from "../../base/work";
import type { Traits } from "../color/look";
import { reachOf, SAME_COLOR, TOLERANCES } from "../color/step-table";
import { isTransparent, type Picture } from "../pixels/picture";
import { samplesIn } from "../pixels/samples";
import { scan } from "../scanner/blob-scanner";
import type { Component } from "../scanner/component";
import { plainReader } from "../scanner/runs";
import type { Candidate } from "./candidates";
import type { Comparison, Difference } from "./features";
import type { Judge } from "./model";

/** Two boxes that overlap this much are at one place. */
export const SAME_PLACE = 0.4;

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
 * The patch that an example's own color and tolerance give at its place, unless that place is `taken`. The colors of
 * later lessons may have let it run into its background.
 */
export function recall(
  picture: Picture,
  example: Traits,
  taken: (Box | undefined)[],
  slot: number,
): Component | undefined {
  const [{ pixel, place, step = 0 }, { width, channels, data }] = [example, picture];
  if (!pixel || !place || taken.some((other) => other && overlapOf(other, place) >= SAME_PLACE)) return undefined;
  const [box, reach, tolerance] = [scaled(place, width, 0), reachOf(pixel), TOLERANCES[step] ?? 0];
  if (samplesIn(picture, 9, box).filter((sample) => reach(...sample.pixel) <= TOLERANCES[0]!).length < 3)
    return undefined;
  const window = clipped(scaled(grown(box, box.width / 2, box.height / 2), 1, 0), picture);
  const slotAt = (index: number): number => {
    const at = index * channels;
    return !isTransparent(picture, at) && reach(data[at]!, data[at + 1]!, data[at + 2]!) <= tolerance ? slot : 0;
  };
  const layer = { picture, readerOf: (part: Box) => plainReader(width, part, slotAt) };
  return atOnce(scan(layer, { window, minArea: 1 })).find((patch) => overlapOf(patch.box, box) >= 1 - SAME_PLACE);
}
