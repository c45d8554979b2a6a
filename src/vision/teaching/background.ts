import { contains, grown } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Picture, Rgb } from "../pixels/picture";
import { type Sample, samplesIn } from "../pixels/samples";
import { gaugeOf } from "../pixels/tone";
import type { Segment } from "./segment";

/** Samples of what a range should leave out. */
export interface Background {
  /** Within the object's own size of it. */
  near: Rgb[];
  /** From the whole picture. */
  far: Rgb[];
  /** From the pictures of earlier lessons. */
  earlier: readonly Rgb[];
}

const SAMPLES = { near: 4000, far: 12_000 };
// On the object's gauge: as far as another of the same objects may be, in its own light. Lower narrows the range away
// from the object's twins; higher lets look-alikes in.
const KIN = 1.3;

export function* backgroundOf(picture: Picture, { box, typical }: Segment, earlier: readonly Rgb[]): Work<Background> {
  const gauge = gaugeOf(typical);
  const othersOf = (samples: readonly Sample[]): Rgb[] =>
    samples.filter(({ x, y, pixel }) => !contains(box, x, y) && gauge(...pixel) > KIN).map(({ pixel }) => pixel);
  const near = othersOf(samplesIn(picture, SAMPLES.near, grown(box, Math.max(box.width, box.height))));
  yield;
  const far = othersOf(samplesIn(picture, SAMPLES.far));
  yield;
  return { near, far, earlier };
}
