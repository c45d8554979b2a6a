import { invalid } from "../../base/errors";
import { type Box, contains } from "../../base/geometry";
import type { Picture, Rgb } from "../pixels/picture";
import { likenessTo } from "./likeness";
import { evenSamples, findPatches } from "./patches";
import { gridOf, highestBy, mostTypical, type Sample, thinned } from "./samples";

/** What a picture shows of an object, and of all that is not like it. */
export interface Examples {
  /** The most typical of the object's pixels. */
  typical: Rgb;
  /** The object's pixels in the region. */
  pointedAt: Rgb[];
  /** These three are samples of the whole picture, at one spacing. */
  wholeObject: Rgb[];
  background: Rgb[];
  /** The part of the background that lies on even surfaces, and could pass for an object. */
  surfaces: Rgb[];
}

// These bound the time that teaching takes, whatever the picture's size.
const REGION_SAMPLES = 1024;
const PICTURE_SAMPLES = 12_000;
const CANDIDATES = 48;
const COMMONNESS_SAMPLES = 600;

// A box drawn around an object has background in its corners, so the middle counts most.
const CENTER_SPREAD = 0.25;
// How like the object another must be to be of its color.
const SAME_COLOR_LENIENCE = 0.7;

/** In widths and heights of the region. */
function distanceFromCenter({ x, y }: Sample, region: Box): number {
  return Math.hypot((x + 0.5 - region.x) / region.width - 0.5, (y + 0.5 - region.y) / region.height - 0.5);
}

/** The color that fills the middle of the region, and is rare outside it. */
function seedOf(region: Box, inside: readonly Sample[], outside: readonly Sample[]): Sample {
  const weights = inside.map((sample) => Math.exp(-((distanceFromCenter(sample, region) / CENTER_SPREAD) ** 2) / 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  const elsewhere = thinned(outside, COMMONNESS_SAMPLES);
  const best = highestBy(thinned(inside, CANDIDATES), (candidate) => {
    const isLike = likenessTo(candidate);
    const share = inside.reduce((sum, sample, index) => (isLike(sample) ? sum + weights[index]! : sum), 0) / total;
    const commonness = elsewhere.filter(isLike).length / Math.max(elsewhere.length, 1);
    return (share * share) / (share + commonness);
  });
  return mostTypical(inside.filter(likenessTo(best)));
}

function clip(region: Box, { width, height }: Picture): Box {
  const [x, y] = [Math.max(Math.floor(region.x), 0), Math.max(Math.floor(region.y), 0)];
  const right = Math.min(Math.ceil(region.x + region.width), width);
  const bottom = Math.min(Math.ceil(region.y + region.height), height);
  if (right > x && bottom > y) return { x, y, width: right - x, height: bottom - y };
  throw invalid(`The region lies outside the picture, which is ${width} × ${height}. Move it onto the object.`);
}

const pixelsOf = (samples: readonly Sample[]): Rgb[] => samples.map(({ pixel }) => pixel);

/** Splits a picture into the object that a region points at, and the rest. Others of its color count as neither. */
export function examplesOf(picture: Picture, wanted: Box): Examples {
  const region = clip(wanted, picture);
  const inside = gridOf(picture, region, REGION_SAMPLES).samples.filter((sample) => sample !== undefined);
  if (inside.length === 0) throw invalid("The region is transparent, so it has no color. Move it onto the object.");
  const whole = gridOf(picture, { x: 0, y: 0, width: picture.width, height: picture.height }, PICTURE_SAMPLES);
  const outside = whole.samples.filter((sample) => sample !== undefined).filter(({ x, y }) => !contains(region, x, y));
  const seed = seedOf(region, inside, outside);

  const spacing = picture.width / whole.columns;
  const reach = {
    x: region.x - spacing,
    y: region.y - spacing,
    width: region.width + 2 * spacing,
    height: region.height + 2 * spacing,
  };
  const { lenience, own, all } = findPatches(seed, whole, reach);
  const isLike = likenessTo(seed, Math.min(lenience, 1));
  const isSameColor = likenessTo(seed, Math.min(lenience, SAME_COLOR_LENIENCE));
  const kin = new Set([...own, ...all.filter((patch) => isSameColor(mostTypical(patch))).flat()]);
  return {
    typical: seed.pixel,
    pointedAt: pixelsOf(inside.filter(isLike)),
    wholeObject: pixelsOf(own),
    background: pixelsOf(outside.filter((sample) => !kin.has(sample))),
    surfaces: pixelsOf(evenSamples(whole).filter((sample) => !kin.has(sample))),
  };
}
