import type { Work } from "../../base/work";
import type { Color } from "../color/color";
import type { Traits } from "../color/look";
import type { FrameObject, Measure } from "../objects/object";
import type { Picture } from "../pixels/picture";
import type { ScanOptions } from "../scanner/blob-scanner";

/** What one picture, or one packet of boxes, holds. */
export interface Analysis {
  measure: Measure;
  /** Largest first. */
  objects: FrameObject[];
  /** Those that match too poorly to be reported, unless one was there a moment ago. */
  weak: FrameObject[];
  /** Of one of its objects of a taught color. */
  traitsOf(object: FrameObject): Traits;
}

/** A way from a picture to its objects. Teaching tries its lessons on the camera's own. */
export interface Engine {
  /** Whether it takes hue ranges, and colors that overlap. */
  hueColors: boolean;
  analyze(picture: Picture, colors: readonly Color[], options?: ScanOptions): Work<Analysis>;
}

/** As a share of `minMatch`. Lower follows an object through more blur, and stays longer on what it has left behind. */
export const WEAK_MATCH = 0.25;
/** In sizes of the taught object. */
export const SMALLEST_SIZE = 0.07;

export const largestFirst = (a: { area: number }, b: { area: number }): number => b.area - a.area;
