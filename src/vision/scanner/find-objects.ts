import type { Work } from "../../base/work";
import type { Color } from "../color/color";
import type { Engine, Scan } from "../objects/engine";
import type { FrameObject } from "../objects/object";
import { recognize } from "../objects/recognize";
import type { Picture } from "../pixels/picture";
import { BlobScanner } from "./blob-scanner";
import type { Component } from "./component";
import { pixelAnatomy } from "./pixel-anatomy";

export const DEFAULT_MIN_AREA = 16;
export const MAX_BLOBS = 256;

const PIXELS_PER_STEP = 40_000;

export interface ScanLimits {
  minArea?: number;
  maxObjects?: number;
}

function* scan(
  picture: Picture,
  colors: readonly Color[],
  { minArea = DEFAULT_MIN_AREA, maxObjects = MAX_BLOBS }: ScanLimits = {},
): Work<Scan<Component>> {
  const scanner = new BlobScanner(picture, colors, minArea, maxObjects);
  const rows = Math.ceil(PIXELS_PER_STEP / picture.width);
  for (scanner.scanRows(rows); !scanner.isDone; scanner.scanRows(rows)) yield;
  return { pieces: scanner.finish(), anatomy: pixelAnatomy(picture, colors) };
}

export const PRECISE_ENGINE: Engine<Component> = { hueColors: true, scan };

/** The one way from a picture to its objects on the precise engine: largest first. */
export function* findObjects(picture: Picture, colors: readonly Color[], limits?: ScanLimits): Work<FrameObject[]> {
  return recognize(yield* scan(picture, colors, limits), colors);
}
