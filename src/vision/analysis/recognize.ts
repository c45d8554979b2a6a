import { type Box, overlapOf } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { Work } from "../../base/work";
import { lookOf, takes } from "../color/classifier";
import { bySlot, type Color } from "../color/color";
import type { Look, Traits } from "../color/look";
import { StepTable } from "../color/step-table";
import type { FrameObject } from "../objects/object";
import { type Picture, thinned } from "../pixels/picture";
import type { ScanOptions } from "../scanner/blob-scanner";
import { StepMap } from "../scanner/step-map";
import { SMALLEST_SIZE, WEAK_MATCH } from "./analysis";
import { type Candidate, candidatesIn, mayBeClump } from "./candidates";
import { choose, type Judged } from "./choose";
import { type Coarse, enlarged, strideFor } from "./coarse";
import { matchOf, recall, SAME_BOX } from "./examples";
import { type Comparison, compareAll } from "./features";
import type { Judge } from "./model";
import { Splitter } from "./split";

type Limits = Required<Pick<ScanOptions, "minArea" | "maxObjects">>;

export type Recognized = Judged & { traits: Traits; toObject(): FrameObject };

// A clump has at least this share of one object's area.
const SMALLEST_CLUMP = 0.6;
// As a share of the taught object's. A more ragged patch is not worth measuring.
const LEAST_SOLIDITY = 0.25;
// Fewer of a thinned picture's pixels have no shape.
const FEWEST_SAMPLES = 10;

/** A taught color, as one picture is searched for it. */
interface Sought {
  color: Color;
  slot: number;
  look: Look;
  /** Its smallest example, and that one's side in pixels. With no `minMatch` all of its range counts, however small. */
  one: Traits;
  side: number;
}

function* candidatesOf(sought: readonly Sought[], coarse: Coarse, limits: Limits): Work<Candidate[]> {
  const { stride, table } = coarse;
  const picture = thinned(coarse.picture, stride);
  const splitter = new Splitter(picture, stride);
  const soughtIn = (slot: number): Sought => sought.find((each) => each.slot === slot)!;
  const leastAreaOf = ({ side }: Sought): number =>
    stride > 1
      ? Math.max(FEWEST_SAMPLES, ((SMALLEST_SIZE * side) / stride) ** 2)
      : Math.max(limits.minArea, (SMALLEST_SIZE * side) ** 2);
  return yield* candidatesIn(yield* StepMap.of(picture, table), {
    slots: sought.map(({ slot }) => slot),
    minArea: Math.min(...sought.map(leastAreaOf)),
    maxObjects: limits.maxObjects,
    isWanted({ area, slot, shape }) {
      const own = soughtIn(slot);
      return area >= leastAreaOf(own) && (own.side === 0 || shape.solidity >= LEAST_SOLIDITY * (own.one.solidity ?? 1));
    },
    partsOf(layer, candidate) {
      const { color, one } = soughtIn(candidate.component.slot);
      const isDue = color.split && mayBeClump(candidate) && candidate.size ** 2 >= SMALLEST_CLUMP * one.size ** 2;
      return isDue ? splitter.partsOf(layer, candidate.component, one) : [];
    },
  });
}

/** The objects of the taught colors: of all candidates, those that match best and do not overlap. */
export function* recognize(
  picture: Picture,
  colors: readonly Color[],
  judge: Judge<Comparison>,
  limits: Limits,
): Work<Recognized[]> {
  const table = StepTable.of(colors);
  const all = bySlot(colors).flatMap((color, index): Sought[] => {
    const look = lookOf(color);
    if (!color || !look) return [];
    const one = least(look.like, ({ size }) => size)!;
    return [{ color, slot: index + 1, look, one, side: color.minMatch ? one.size * picture.width : 0 }];
  });
  const judged: Recognized[] = [];
  for (const stride of new Set(all.map(({ side }) => strideFor(side)))) {
    const sought = all.filter(({ side }) => strideFor(side) === stride);
    const coarse = { picture, stride, table };
    const candidates = yield* candidatesOf(sought, coarse, limits);
    for (const { color, look, slot } of sought) {
      const own = candidates.filter(({ component }) => component.slot === slot);
      const [comparisons, minMatch] = [compareAll(own, look), color.minMatch ?? 0];
      for (const [index, traits] of own.entries()) {
        const [comparison, { place, component, step }] = [comparisons[index]!, traits];
        const [match, difference] = [matchOf(traits, comparison, judge), comparison.like.total];
        const toObject = (): FrameObject => enlarged(component.toObject(color.name), step, coarse);
        if (match >= WEAK_MATCH * minMatch)
          judged.push({ place, slot, traits, toObject, match, minMatch, difference, isWeak: match < minMatch });
        if (index % 256 === 0) yield;
      }
    }
  }
  const chosen = choose(judged);
  const recalled: Recognized[] = [];
  for (const { color, slot, look } of all.filter(({ color, look }) => color.minMatch && look.like.length > 1)) {
    const found = chosen.filter((each) => each.slot === slot && !each.isWeak);
    for (const traits of look.like) {
      const { place, pixel } = traits;
      const isAt = (other: { place?: Box }): boolean => !!other.place && overlapOf(other.place, place!) >= SAME_BOX;
      if (!place || !pixel || !takes(color, ...pixel) || found.some(isAt) || look.unlike.some(isAt)) continue;
      const patch = yield* recall(picture, traits, slot);
      const toObject = (): FrameObject => patch!.toObject(color.name);
      if (patch) recalled.push({ place, slot, traits, toObject, match: 1, minMatch: 0, difference: 0, isWeak: false });
    }
  }
  return recalled.length > 0 ? choose([...recalled, ...judged]) : chosen;
}
