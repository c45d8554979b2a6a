import { invalid } from "../../base/errors";
import type { Box, Size } from "../../base/geometry";
import { areaOf, grown, sharedArea } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Picture, Rgb } from "../pixels/picture";
import { gaugeOf, vividnessOf } from "../pixels/tone";
import { type Extent, flood, LEVELS_PER_UNIT } from "./flood";
import type { Sample } from "./samples";
import { meanOf } from "./samples";
import { seedsIn } from "./seeds";

/** The object that a user pointed at. */
export interface Segment {
  box: Box;
  /** A sample of its pixels, and their mean. */
  pixels: Rgb[];
  typical: Rgb;
}

const MOST_PIXELS = 2000;
const LEVELS = { lowest: Math.round(0.8 * LEVELS_PER_UNIT), highest: Math.round(4.5 * LEVELS_PER_UNIT) };
// An object's outline stays where it is when the tolerance changes this many times.
const STEADY_OVER = 1.3;
// In picture widths.
const LARGEST_CLICK = 0.03;
// A click can land on a sticker or a highlight, so the colors around it get a chance too, though a smaller one.
const BESIDE_CLICK = 0.7;

/** How well the patch at one level would do as the object that is meant. */
function meritOf(extents: readonly Extent[], level: number, picture: Size, region: Box, isClick: boolean): number {
  const { area, box, edgeShare, regionShare } = extents[level]!;
  if (area === 0) return 0;
  const [before, after] = [extents[Math.floor(level / STEADY_OVER)]!, extents[Math.ceil(level * STEADY_OVER)]!];
  const steadiness = Math.sqrt((((before.area + 1) / after.area) * areaOf(box)) / areaOf(after.box));
  const compactness = Math.min(1, area / (0.6 * areaOf(box))) ** 0.7;
  // A click's region is the same for any object, while a drawn box tells its size.
  const fit = (sharedArea(box, region) / areaOf(region)) ** (isClick ? 0.5 : 1) * (0.2 + regionShare) ** 0.25;
  // A whole rather than one of its faces, but not a background, which reaches the edges and fills the picture.
  const extent = area ** 0.15 * Math.exp(-6 * edgeShare - (0.9 * area) / areaOf(picture));
  return steadiness * compactness * fit * extent;
}

/** Finds the object in a region: of the patches that its colors grow into, the steadiest, and rather a vivid one. */
export function* segmentIn(picture: Picture, region: Box): Work<Segment> {
  const within = seedsIn(picture, region, 4);
  if (!within[0]) throw invalid("The region is transparent, so it has no color. Move it onto the object.");
  const isClick = Math.max(region.width, region.height) <= LARGEST_CLICK * picture.width + 1;
  const isNew = ({ pixel }: Sample): boolean => within.every((seed) => gaugeOf(seed.pixel)(...pixel) > 1);
  yield;
  const beside = isClick ? seedsIn(picture, grown(region, region.width, region.height), 3).filter(isNew) : [];
  let best = { merit: 0, box: region, pixelsOf: (): Rgb[] => [within[0]!.pixel] };
  for (const seed of [...within, ...beside]) {
    const { extents, pixelsOf } = yield* flood(picture, seed, region, Math.ceil(LEVELS.highest * STEADY_OVER));
    const appeal = (0.15 + vividnessOf(seed.pixel)) * (within.includes(seed) ? 1 : BESIDE_CLICK);
    for (let level = LEVELS.lowest; level <= LEVELS.highest; level++) {
      const merit = appeal * meritOf(extents, level, picture, region, isClick);
      const extent = extents[level]!;
      if (merit > best.merit) best = { merit, box: extent.box, pixelsOf: () => pixelsOf(extent, MOST_PIXELS) };
    }
  }
  const pixels = best.pixelsOf();
  return { box: best.box, pixels, typical: meanOf(pixels) };
}
