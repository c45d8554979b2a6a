import type { Work } from "../../base/work";
import type { Color } from "../color/color";
import type { FrameObject } from "../objects/object";
import type { Picture } from "../pixels/picture";
import { BlobScanner } from "./blob-scanner";

export const DEFAULT_MIN_AREA = 16;
export const MAX_BLOBS = 256;

const PIXELS_PER_STEP = 40_000;

export interface ScanLimits {
  minArea?: number;
  maxObjects?: number;
}

/** The one way from a picture to its objects on the precise engine: largest first. */
export function* findObjects(
  picture: Picture,
  colors: readonly Color[],
  { minArea = DEFAULT_MIN_AREA, maxObjects = MAX_BLOBS }: ScanLimits = {},
): Work<FrameObject[]> {
  const scanner = new BlobScanner(picture, colors, minArea, maxObjects);
  const rows = Math.ceil(PIXELS_PER_STEP / picture.width);
  for (scanner.scanRows(rows); !scanner.isDone; scanner.scanRows(rows)) yield;
  return scanner.finish();
}
