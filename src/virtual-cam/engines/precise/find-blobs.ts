import type { FrameObject } from "../../../core/camera/frame";
import type { Color } from "../../../core/color/color";
import { ColorSet } from "../../../core/color/color-set";
import type { Size } from "../../../core/geometry";
import { readFields, readNumber } from "../../../core/validate";
import { DEFAULT_MIN_AREA } from "../../feed-settings";
import { readPixels } from "../../pictures/payload";
import { BlobScanner, MAX_BLOBS } from "./blob-scanner";

/** Rows from the top, as RGB or RGBA bytes. A canvas's ImageData fits. */
export interface Pixels extends Size {
  data: Uint8Array | Uint8ClampedArray;
}

export interface BlobOptions {
  /** Smaller objects are dropped. 16 pixels by default. */
  minArea?: number;
  /** Only this many are kept, the largest. 256 by default; Infinity keeps all. */
  maxObjects?: number;
}

/** The precise engine: the 8-connected objects of up to 8 colors, largest first. Throws if an argument is wrong. */
export function findBlobs(pixels: Pixels, colors: readonly Color[], options: BlobOptions = {}): FrameObject[] {
  const picture = readPixels(readFields(pixels, "The picture", "{width, height, data}"));
  const { minArea, maxObjects } = readFields(options, "The options", "{minArea: 16}");
  return new BlobScanner(
    picture,
    ColorSet.read(colors),
    readNumber(minArea, "minArea", { min: 0, max: 1e9 }, DEFAULT_MIN_AREA),
    readNumber(maxObjects, "maxObjects", { min: 1, max: Number.POSITIVE_INFINITY }, MAX_BLOBS),
  ).finish();
}
