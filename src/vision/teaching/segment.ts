import { invalid } from "../../base/errors";
import { areaOf, type Box, centerOf, contains, grown, type Size, sharedArea } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Look } from "../color/look";
import { matcherOf } from "../objects/match";
import { hueOf, hueOffset, saturationOf, valueOfRgb } from "../pixels/hsv";
import type { Picture, Rgb } from "../pixels/picture";
import { meanOf, type Sample } from "../pixels/samples";
import { gaugeOf, vividnessOf } from "../pixels/tone";
import { type Extent, flood, LEVELS_PER_UNIT } from "./flood";
import { seedsIn } from "./seeds";

/** The object that a user pointed at. */
export interface Segment {
  box: Box;
  /** A sample of its pixels, and their mean. */
  pixels: Rgb[];
  typical: Rgb;
}

/** Where the user pointed. */
interface Pointer {
  picture: Size;
  region: Box;
  isClick: boolean;
}

const MOST_PIXELS = 2000;
// On the seed's gauge: the tolerances at which a patch is tried.
const TOLERANCES = { lowest: 0.8, highest: 4.5 };
// An object's outline stays where it is when the tolerance changes this many times. More prefers sharper edges.
const STEADY_OVER = 1.3;
// In picture widths: the largest region that is a click, and the spot under its pointer.
const LARGEST_CLICK = 0.03;
const POINTER_RADIUS = 0.002;
// The part of a drawn box's side that is its middle.
const MIDDLE_SHARE = 0.4;
// A patch that fills less of its box than this is ragged. The power tells how much that costs.
const COMPACT = { fill: 0.6, power: 0.7 };
// How much a patch must reach over the region. Higher powers take the larger thing around a small object.
const REACH_POWER = { click: 0.5, box: 1 };
const COVER = { least: 0.2, power: 0.25 };
// Higher takes a whole object rather than one of its faces, and in the end its background.
const SIZE_POWER = 0.15;
// A background reaches the picture's edges, and fills it. Higher refuses an object that is held close.
const BACKGROUND_COST = { edge: 6, area: 0.9 };
// What a gray seed counts for, where a vivid one adds up to 0.86. Lower skips a white object for a colored neighbor.
const DULL_APPEAL = 0.15;
// On the gauge of the color under the pointer, with this much leeway for light: a patch that is further off is another
// thing. Higher lets a bright object melt into a dark ground of its hue.
const POINTED = { reach: 1.2, lightLeeway: 0.4 };
// A click can land on a bolt or a highlight, so what lies around it gets a chance too: a good one if that spot is duller
// than `vivid`, or the patch no larger than `small` of the region.
const SURROUNDING = { ofDull: 0.7, ofVivid: 0.15, vivid: 0.25, small: 0.67 };
// A spot of the same hue that is only whiter is a highlight or a printed mark, so what lies around it is trusted.
const TINT = { degrees: 12, trust: 1 };
// But one that covers more of the picture than this is what a small object lies on.
const LARGEST_SURROUNDING = 0.12;
// And one that does not reach this many pixels around the pointer is the object's neighbor.
const NEIGHBOR = { margin: 2, appeal: 0.3 };
// What it costs to run out of a drawn box, and what it wins back to fill over half of it, as a striped object does.
const SPILL = { power: 0.5, ifFilling: 2.5 };
// In a correction: how much it counts to be like the objects of earlier lessons. Higher makes it harder to add another.
const KNOWN = { least: 0.02, power: 0.7 };
// On a seed's gauge: a nearer color would flood the same patches.
const NEW_SEED = 0.5;

/** 1 up to about `limit`, and 0 soon after. */
const within = (amount: number, limit: number): number => Math.exp(-((amount / limit) ** 4));

/** How well the patch at one level would do as an object. */
function meritOf(extents: readonly Extent[], level: number, { picture, region, isClick }: Pointer): number {
  const { area, box, edgeShare, regionShare } = extents[level]!;
  if (area === 0) return 0;
  const [before, after] = [extents[Math.floor(level / STEADY_OVER)]!, extents[Math.ceil(level * STEADY_OVER)]!];
  const steadiness = Math.sqrt((((before.area + 1) / after.area) * areaOf(box)) / areaOf(after.box));
  const compactness = Math.min(1, area / (COMPACT.fill * areaOf(box))) ** COMPACT.power;
  const reach = (sharedArea(box, region) / areaOf(region)) ** (isClick ? REACH_POWER.click : REACH_POWER.box);
  const cover = (COVER.least + regionShare) ** COVER.power;
  const asBackground = BACKGROUND_COST.edge * edgeShare + (BACKGROUND_COST.area * area) / areaOf(picture);
  return steadiness * compactness * reach * cover * area ** SIZE_POWER * Math.exp(-asBackground);
}

function isTintOf(pale: Rgb, color: Rgb): boolean {
  const isPaler = saturationOf(...pale) < saturationOf(...color) && valueOfRgb(...pale) >= valueOfRgb(...color);
  return isPaler && Math.abs(hueOffset(hueOf(...pale), hueOf(...color))) <= TINT.degrees;
}

/** For a patch that is not of the color that was `pointed` at. */
function trustIn(
  { area, box, regionShare, mean }: Extent,
  { picture, region, isClick }: Pointer,
  pointed: Rgb,
): number {
  if (!isClick)
    return Math.min(1, (areaOf(region) / areaOf(box)) ** SPILL.power * (regionShare > 0.5 ? SPILL.ifFilling : 1));
  const { ofDull, ofVivid, vivid, small } = SURROUNDING;
  const { cx, cy } = centerOf(region);
  const chance = Math.max(within(vividnessOf(pointed), vivid), within(area / areaOf(region), small));
  const trust = isTintOf(pointed, mean) ? TINT.trust : ofVivid + chance * (ofDull - ofVivid);
  const appeal = trust / (1 + (area / areaOf(picture) / LARGEST_SURROUNDING) ** 2);
  return contains(grown(box, -NEIGHBOR.margin), cx, cy) ? appeal : NEIGHBOR.appeal * appeal;
}

function middleOf({ picture, region, isClick }: Pointer): Box {
  const inset = (side: number): number =>
    isClick
      ? Math.max(0, Math.floor((side - 1) / 2) - Math.round(POINTER_RADIUS * picture.width))
      : Math.floor((side * (1 - MIDDLE_SHARE)) / 2);
  return grown(region, -inset(region.width), -inset(region.height));
}

/** The color in the middle first, and then the others of the region and, for a click, around it. */
function* seedsFor(picture: Picture, pointer: Pointer): Work<Sample[]> {
  const { region, isClick } = pointer;
  const seeds = seedsIn(picture, middleOf(pointer), 1);
  const areas = isClick ? [region, grown(region, region.width, region.height)] : [region];
  for (const area of areas) {
    yield;
    const isNew = ({ pixel }: Sample): boolean => seeds.every((seed) => gaugeOf(seed.pixel)(...pixel) > NEW_SEED);
    seeds.push(...seedsIn(picture, area, area === region ? 4 : 3).filter(isNew));
  }
  return seeds;
}

/**
 * Finds the object in a region: of the patches that its colors grow into, the steadiest, and rather a vivid one.
 * `known` is the look that a correction adds to.
 */
export function* segmentIn(picture: Picture, region: Box, known?: Look): Work<Segment> {
  const pointer = {
    picture,
    region,
    isClick: Math.max(region.width, region.height) <= LARGEST_CLICK * picture.width + 1,
  };
  if (seedsIn(picture, region, 1).length === 0)
    throw invalid("The region is transparent, so it has no color. Move it onto the object.");
  const seeds = yield* seedsFor(picture, pointer);
  const [lowest, highest] = [TOLERANCES.lowest, TOLERANCES.highest].map((each) => Math.round(each * LEVELS_PER_UNIT));
  const matchOf = known && matcherOf({ like: known.like, unlike: [] }).matchOf;
  const pointed = seeds[0]!.pixel;
  const toPointed = gaugeOf(pointed, POINTED.lightLeeway);
  let best = { merit: 0, box: region, pixelsOf: (): Rgb[] => [pointed] };
  for (const seed of seeds) {
    const { extents, pixelsOf } = yield* flood(picture, seed, region, Math.ceil(highest! * STEADY_OVER));
    const appeal = DULL_APPEAL + vividnessOf(seed.pixel);
    for (let level = lowest!; level <= highest!; level++) {
      const extent = extents[level]!;
      const likeness = within(toPointed(...extent.mean), POINTED.reach);
      const trust = likeness + (1 - likeness) * trustIn(extent, pointer, pointed);
      const traits = { ...extent.shape, pixel: extent.mean, size: Math.sqrt(extent.area) / picture.width };
      const familiarity = matchOf ? (KNOWN.least + matchOf(traits)) ** KNOWN.power : 1;
      const merit = appeal * trust * familiarity * meritOf(extents, level, pointer);
      if (merit > best.merit) best = { merit, box: extent.box, pixelsOf: () => pixelsOf(extent, MOST_PIXELS) };
    }
  }
  const pixels = best.pixelsOf();
  return { box: best.box, pixels, typical: meanOf(pixels) };
}
