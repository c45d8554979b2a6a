// What the models are told of a candidate. A change here needs a new fit.

import { areaOf } from "../../base/geometry";
import { memoized } from "../../base/memoized";
import { least } from "../../base/statistics";
import type { Look, Traits } from "../color/look";
import { narrowedReachOf } from "../color/step-table";
import { hueOf, hueOffset } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import { type Gauge, lightOf, vividnessOf } from "../pixels/tone";
import type { Candidate } from "./candidates";

export type Features<Context> = Record<string, (candidate: Candidate, context: Context) => number>;

export const OWN_FEATURES: Features<unknown> = {
  stretch: ({ stretch }) => stretch,
  solidity: ({ solidity }) => solidity,
  fill: ({ component, box }) => component.area / areaOf(box),
  middle: ({ middle }) => middle,
  isCut: ({ isCut }) => Number(isCut),
  isJoined: ({ kind }) => Number(kind === "joined"),
  isPart: ({ kind }) => Number(kind === "part"),
  steadiness: ({ steadiness }) => steadiness,
  core: ({ core }) => core,
  vividness: ({ pixel }) => vividnessOf(pixel),
  innerStep: ({ innerStep }) => innerStep,
  spread: ({ spread }) => spread,
  contrast: ({ contrast }) => contrast,
  blend: ({ blend }) => blend,
  ringStep: ({ ringStep }) => ringStep,
  ringRise: ({ ringStep, step }) => ringStep - step,
  ringLight: ({ ringLight }) => ringLight,
  sharpness: ({ sharpness }) => sharpness,
};

/** How a candidate differs from an example. Sizes and stretches are compared by their logarithms. */
export interface Difference {
  example: Traits;
  color: number;
  size: number;
  stretch: number;
  /** Of all three together. */
  total: number;
}

/** A candidate's differences from each example of a look, and from the nearest. */
export interface Comparison {
  likes: Difference[];
  unlikes: Difference[];
  like: Difference;
  unlike: Difference | undefined;
  /** The color of the example that is nearest in color. */
  taught: Rgb;
  /** Of all candidates in the picture, the least `misfitOf`. */
  best: Record<"total" | "color", number>;
}

// Below these, size and share are not told apart: most specks in photos are false, but the balls of a crowd are not.
const LEAST = { size: 0.04, share: 0.2 };
const TWIN = 0.25;

const gaugeFor = memoized(
  (example: Traits): Gauge => (example.pixel ? narrowedReachOf(example.pixel, example) : () => 0),
);

export function differenceOf({ pixel, size, stretch, isCut }: Traits, example: Traits): Difference {
  const color = pixel ? gaugeFor(example)(pixel[0], pixel[1], pixel[2]) : 0;
  // The smaller of the two may be as large as the other, and of its shape, if the picture's edge hides part of it.
  const weight = (size < example.size ? isCut : example.isCut) ? 1 / 4 : 1;
  const [growth, lengthening] = [weight * Math.log(size / example.size), weight * Math.log(stretch / example.stretch)];
  const total = Math.sqrt(color * color + growth * growth + lengthening * lengthening);
  return { example, color, size: growth, stretch: lengthening, total };
}

/** No lesson can tell them apart. */
export const areTwins = (traits: Traits, example: Traits): boolean => differenceOf(traits, example).total < TWIN;

const nearest = (differences: readonly Difference[], key: "color" | "size" | "stretch" | "total"): Difference =>
  least(differences, (each) => Math.abs(each[key]))!;

const misfitOf = ({ contrast, solidity }: Candidate, difference: number): number =>
  difference + 2 * (2 - contrast - solidity);

export function compareAll(candidates: readonly Candidate[], { like, unlike }: Look): Comparison[] {
  const best = { total: Infinity, color: Infinity };
  return candidates.map((candidate) => {
    const likes = like.map((example) => differenceOf(candidate, example));
    const unlikes = unlike.map((example) => differenceOf(candidate, example));
    const [likest, taught] = [nearest(likes, "total"), nearest(likes, "color").example.pixel ?? candidate.pixel];
    best.total = Math.min(best.total, misfitOf(candidate, likest.total));
    best.color = Math.min(best.color, misfitOf(candidate, likest.color));
    return { likes, unlikes, like: likest, unlike: nearest(unlikes, "total"), taught, best };
  });
}

export const MATCH_FEATURES: Features<Comparison> = {
  ...OWN_FEATURES,
  lessons: (_, { likes }) => likes.length,
  isExampleCut: (_, { like }) => Number(like.example.isCut === true),
  difference: (_, { like }) => like.total,
  size: ({ size }) => Math.max(LEAST.size, size),
  share: ({ share }) => Math.max(LEAST.share, share),
  lag: (candidate, { like, best }) => misfitOf(candidate, like.total) - best.total,
  colorLag: (candidate, { like, best }) => misfitOf(candidate, like.color) - best.color,
  firstGrowth: (_, { likes }) => likes[0]!.size,
  ruledOutLikeness: (_, { unlike }) => (unlike ? 1 / (1 + unlike.total) : 0),
  firstDifference: (_, { likes }) => likes[0]!.color,
  colorDifference: (_, { likes }) => nearest(likes, "color").color,
  hueDifference: ({ pixel }, { taught }) => Math.abs(hueOffset(hueOf(...taught), hueOf(...pixel))),
  taughtLight: (_, { taught }) => lightOf(...taught),
  paleness: ({ pixel }, { taught }) => vividnessOf(taught) - vividnessOf(pixel),
  lightening: ({ pixel }, { taught }) => lightOf(...pixel) - lightOf(...taught),
  growth: (_, { likes }) => nearest(likes, "size").size,
  lengthening: (_, { likes }) => nearest(likes, "stretch").stretch,
  solidityLoss: ({ solidity }, { like }) => (like.example.solidity ?? solidity) - solidity,
  contrastLoss: ({ contrast }, { like }) => (like.example.contrast ?? contrast) - contrast,
  taughtVividness: (_, { taught }) => vividnessOf(taught),
  doubt: (_, { like, unlike }) => (unlike ? like.total / (like.total + unlike.total) : 0),
  colorDoubt: (_, { likes, unlike, unlikes }) => {
    const { color } = nearest(likes, "color");
    return unlike ? color / (color + nearest(unlikes, "color").color) : 0;
  },
};
