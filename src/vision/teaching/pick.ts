import { invalid } from "../../base/errors";
import { areaOf, type Box, centerOf, contains, offCenterOf, overlapOf, sharedArea } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { Work } from "../../base/work";
import { type Candidate, candidatesIn, mayBeClump } from "../analysis/candidates";
import { agreed } from "../analysis/choose";
import { compareAll, type Features, OWN_FEATURES } from "../analysis/features";
import { FITTED, type Judge, judgeBy } from "../analysis/model";
import { Splitter } from "../analysis/split";
import { lookOf } from "../color/classifier";
import type { Color } from "../color/color";
import { type Look, pixelsOf } from "../color/look";
import { StepTable, stepOf } from "../color/step-table";
import type { Picture, Rgb } from "../pixels/picture";
import { type Sample, samplesIn } from "../pixels/samples";
import { gaugeOf, lightOf, vividnessOf } from "../pixels/tone";
import { StepMap } from "../scanner/step-map";
import { seedsIn } from "./seeds";

/** Where a user has pointed. */
export interface Pointer {
  picture: Picture;
  region: Box;
  /** The color in the region's middle. */
  pointed: Rgb;
  /** What a correction adds to. */
  known: Look | undefined;
  /** The steps of the region's pixels, for the candidate's seed. */
  steps: number[];
}

/** The object that a user has pointed at, with a sample of its pixels. */
export interface Picked {
  candidate: Candidate;
  pixels: Rgb[];
  /** 0–1: how sure the model is of it. */
  odds: number;
}

const SAMPLES = 500;

/** Unknown for a first lesson. */
const knownBy = (key: "color" | "size" | "stretch", candidate: Candidate, { known }: Pointer): number =>
  known ? Math.abs(compareAll([candidate], known)[0]!.like[key]) : Number.NaN;

export const PICK_FEATURES: Features<Pointer> = {
  ...OWN_FEATURES,
  area: ({ component }) => component.area,
  size: ({ size }) => size,
  share: ({ share }) => share,
  rank: ({ rank }) => rank,
  regionSize: (_, { region, picture }) => Math.sqrt(areaOf(region)) / picture.width,
  regionOverlap: ({ box }, { region }) => overlapOf(box, region),
  regionCovered: ({ box }, { region }) => sharedArea(box, region) / areaOf(region),
  withinRegion: ({ box }, { region }) => sharedArea(box, region) / areaOf(box),
  regionTaken: ({ step }, { steps }) => steps.filter((each) => each <= step).length / steps.length,
  offCenter: ({ box }, { region }) => offCenterOf(box, region),
  pictureShare: ({ box }, { picture }) => areaOf(box) / areaOf(picture),
  fromPointed: ({ pixel }, { pointed }) => gaugeOf(pointed)(...pixel),
  pointedVividness: (_, { pointed }) => vividnessOf(pointed),
  vividerThanPointed: ({ pixel }, { pointed }) => vividnessOf(pixel) - vividnessOf(pointed),
  lighterThanPointed: ({ pixel }, { pointed }) => lightOf(...pixel) - lightOf(...pointed),
  knownColor: (candidate, pointer) => knownBy("color", candidate, pointer),
  knownSize: (candidate, pointer) => knownBy("size", candidate, pointer),
  knownStretch: (candidate, pointer) => knownBy("stretch", candidate, pointer),
};

export const PICKER = judgeBy(FITTED.picker, PICK_FEATURES);

/** The likeliest of the candidates that a color taught on `seed` would have at the pointer. */
function* likeliestOf(seed: Rgb, given: Omit<Pointer, "steps">, judge: Judge<Pointer>): Work<Picked | undefined> {
  const { picture, region } = given;
  const all = { hue: [0, 360], saturation: [0, 100], value: [0, 100] } as const;
  const look: Look = { like: [{ size: 1, stretch: 1, pixel: seed }], unlike: [], ranges: [all], reachesBeyond: true };
  const map = yield* StepMap.of(picture, new StepTable([{ name: "", ...all, look, minMatch: 1 }]));
  const [splitter, { cx, cy }] = [new Splitter(picture), centerOf(region)];
  const candidates = yield* candidatesIn(map, {
    slots: [1],
    minArea: 4,
    isWanted: (_, box) => sharedArea(box, region) > 0,
    partsOf: (layer, candidate) =>
      contains(candidate.box, cx, cy) && mayBeClump(candidate) ? splitter.partsOf(layer, candidate.component) : [],
  });
  const stepAt = ({ x, y }: Sample): number => stepOf(map.codes[y * picture.width + x]!);
  const pointer = { ...given, steps: samplesIn(picture, 49, region).map(stepAt) };
  const votes = candidates.map((candidate) => ({ candidate, place: candidate.box, match: judge(candidate, pointer) }));
  const likeliest = least(votes, ({ match }) => -match);
  if (!likeliest) return undefined;
  const { candidate, match: odds } = agreed(likeliest, votes);
  const own = samplesIn(picture, SAMPLES, candidate.box).filter((sample) => stepAt(sample) <= candidate.step);
  return { candidate, odds, pixels: own.map(({ pixel }) => pixel) };
}

/** Finds the object in a region, as the color that is taught on it will see it. */
export function* pick(picture: Picture, region: Box, base: Color | undefined, judge: Judge<Pointer>): Work<Picked> {
  const seeds = seedsIn(picture, region);
  if (!seeds[0]) throw invalid("The region is transparent, so it has no color. Move it onto the object.");
  const pointer = { picture, region, pointed: seeds[0], known: lookOf(base) };
  let best: Picked | undefined;
  // A half-hidden object may have little of its color under the pointer.
  for (const seed of [...seeds, ...pixelsOf(pointer.known?.like.slice(0, 1) ?? [])]) {
    const found = yield* likeliestOf(seed, pointer, judge);
    if (found && found.odds > (best?.odds ?? -1)) best = found;
  }
  if (!best)
    throw invalid("There is no patch of one color at that spot. Point at a larger object, or bring it closer.");
  return (yield* likeliestOf(best.candidate.pixel, pointer, judge)) ?? best;
}
