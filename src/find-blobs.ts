import type { Size } from "./base/geometry";
import { readChoice, readFields, readNumber } from "./base/validate";
import { atOnce } from "./base/work";
import { ColorSet } from "./core/colors/color-set";
import { PRECISE_ENGINE } from "./vision/analysis/precise-engine";
import type { Color } from "./vision/color/color";
import { readPixels } from "./vision/formats/payload";
import { likeliestFirst } from "./vision/objects/match";
import type { FrameObject } from "./vision/objects/object";
import { DEFAULT_MIN_AREA, MAX_BLOBS } from "./vision/scanner/blob-scanner";

/** Rows from the top, as RGB or RGBA bytes. A canvas's ImageData fits. */
export interface Pixels extends Size {
  data: Uint8Array | Uint8ClampedArray;
}

export interface BlobOptions {
  /** Smaller objects are dropped. 16 pixels by default. */
  minArea?: number;
  /** Only this many are kept, the largest. 256 by default; Infinity keeps all. */
  maxObjects?: number;
  /** "best" puts the likeliest first, by match and size. "largest" by default. */
  sort?: "largest" | "best";
}

/** The precise engine: the 8-connected objects of up to 8 colors, largest first. Throws if an argument is wrong. */
export function findBlobs(pixels: Pixels, colors: readonly Color[], options: BlobOptions = {}): FrameObject[] {
  const picture = readPixels(readFields(pixels, "The picture", "{width, height, data}"));
  const { minArea, maxObjects, sort } = readFields(options, "The options", "{minArea: 16}");
  const limits = {
    minArea: readNumber(minArea, "minArea", { min: 0, max: 1e9 }, DEFAULT_MIN_AREA),
    maxObjects: readNumber(maxObjects, "maxObjects", { min: 1, max: Number.POSITIVE_INFINITY }, MAX_BLOBS),
  };
  const isBestFirst = readChoice(sort, "sort", ["largest", "best"]) === "best";
  const { objects } = atOnce(PRECISE_ENGINE.analyze(picture, ColorSet.read(colors).colors, limits));
  return isBestFirst ? objects.sort(likeliestFirst) : objects;
}
