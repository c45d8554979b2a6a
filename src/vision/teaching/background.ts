import { contains, grown } from "../../base/geometry";
import { KINDRED_COLOR, plainReachOf } from "../color/step-table";
import type { Picture, Rgb } from "../pixels/picture";
import { type Sample, samplesIn } from "../pixels/samples";
import type { Picked } from "./pick";

/** Samples of what a range should leave out. */
export interface Background {
  /** Within the object's own size of it. */
  near: Rgb[];
  /** From the whole picture. */
  far: Rgb[];
  /** From the pictures of earlier lessons. */
  earlier: readonly Rgb[];
}

const SAMPLES = { near: 1500, far: 4000 };

export function backgroundOf(picture: Picture, { candidate }: Picked, earlier: readonly Rgb[]): Background {
  const [{ box }, gauge] = [candidate, plainReachOf(candidate.pixel)];
  const othersOf = (samples: readonly Sample[]): Rgb[] =>
    samples
      .filter(({ x, y, pixel }) => !contains(box, x, y) && gauge(...pixel) > KINDRED_COLOR)
      .map(({ pixel }) => pixel);
  const near = othersOf(samplesIn(picture, SAMPLES.near, grown(box, Math.max(box.width, box.height))));
  return { near, far: othersOf(samplesIn(picture, SAMPLES.far)), earlier };
}
