import type { Work } from "../../base/work";
import { Classifier, lookOf } from "../color/classifier";
import { bySlot, type Color } from "../color/color";
import type { Traits } from "../color/look";
import type { FrameObject } from "../objects/object";
import type { Picture } from "../pixels/picture";
import { DEFAULT_MIN_AREA, MAX_BLOBS, type ScanOptions, scan } from "../scanner/blob-scanner";
import { rangeLayer } from "../scanner/range-layer";
import { type Engine, largestFirst } from "./analysis";
import { type Comparison, MATCH_FEATURES } from "./features";
import { FITTED, type Judge, judgeBy } from "./model";
import { recognize } from "./recognize";
import { Splitter } from "./split";

/** The objects of the colors that were set by hand: exactly their ranges, less those of earlier colors. */
function* objectsOfRanges(picture: Picture, colors: readonly Color[], limits: ScanOptions): Work<FrameObject[]> {
  const last = colors.findLastIndex((color) => !lookOf(color));
  if (last < 0) return [];
  const layer = rangeLayer(picture, Classifier.of(last === colors.length - 1 ? colors : colors.slice(0, last + 1)));
  const [slots, splitter] = [bySlot(colors).map((color) => (lookOf(color) ? undefined : color)), new Splitter(picture)];
  const objects: FrameObject[] = [];
  for (const piece of yield* scan(layer, limits)) {
    const color = slots[piece.slot - 1];
    if (!color) continue;
    const parts = color.split ? splitter.partsOf(layer, piece) : [];
    for (const part of parts.length > 0 ? parts : [piece]) objects.push(part.toObject(color.name));
    if (color.split) yield;
  }
  return objects;
}

export function preciseEngine(judge: Judge<Comparison>): Engine {
  return {
    hueColors: true,
    *analyze(picture, colors, { minArea = DEFAULT_MIN_AREA, maxObjects = MAX_BLOBS } = {}) {
      // The limits are for what is returned: a patch that is too large may be a clump of objects that are too small.
      const limits = { minArea: Math.min(minArea, DEFAULT_MIN_AREA), maxObjects: Math.max(maxObjects, MAX_BLOBS) };
      const objects = yield* objectsOfRanges(picture, colors, limits);
      const [weak, traits] = [[] as FrameObject[], new Map<FrameObject, Traits>()];
      for (const found of yield* recognize(picture, colors, judge, limits)) {
        const object = Object.assign(found.toObject(), { match: found.match });
        (found.isWeak ? weak : objects).push(object);
        traits.set(object, found.traits);
      }
      const isLarge = ({ area }: FrameObject): boolean => area >= minArea;
      const kept = (all: FrameObject[]): FrameObject[] => all.filter(isLarge).sort(largestFirst).slice(0, maxObjects);
      return { measure: "pixels", objects: kept(objects), weak: kept(weak), traitsOf: (object) => traits.get(object)! };
    },
  };
}

export const MATCHER = judgeBy(FITTED.matcher, MATCH_FEATURES);
export const PRECISE_ENGINE = preciseEngine(MATCHER);
