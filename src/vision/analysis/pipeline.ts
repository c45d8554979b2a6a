import type { Work } from "../../base/work";
import { Classifier } from "../color/classifier";
import type { Color } from "../color/color";
import type { Picture } from "../pixels/picture";
import type { ScanOptions } from "../scanner/blob-scanner";
import { scanPieces } from "../scanner/pixel-piece";
import type { Analysis, Step } from "./analysis";
import { recognize } from "./recognize";
import { refine } from "./refine";
import { split } from "./split";

/** A way to find the pieces of colors in a picture. Teaching tries its lessons on the camera's own. */
export interface Engine {
  /** Whether it takes hue ranges, and colors that overlap. */
  hueColors: boolean;
  scan(picture: Picture, colors: readonly Color[], options?: ScanOptions): Work<Analysis>;
}

/** From pieces to objects. A step returns at once if no color asks for it. */
const STEPS: readonly Step[] = [split, refine, recognize];

export const PRECISE_ENGINE: Engine = {
  hueColors: true,
  *scan(picture, colors, options) {
    const pieces = yield* scanPieces(picture, Classifier.of(colors), options);
    return { size: picture, measure: "pixels", colors, pieces, objects: [], weak: [] };
  },
};

export function* completed(analysis: Analysis): Work<Analysis> {
  for (const step of STEPS) yield* step(analysis);
  return analysis;
}

/** The one way from a picture to its objects. */
export function* analyze(
  engine: Engine,
  picture: Picture,
  colors: readonly Color[],
  options?: ScanOptions,
): Work<Analysis> {
  return yield* completed(yield* engine.scan(picture, colors, options));
}
