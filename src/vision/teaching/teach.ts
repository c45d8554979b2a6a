import { invalid } from "../../base/errors";
import { type Box, clipped, grown, overlapOf, wholeOf } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { Work } from "../../base/work";
import type { Engine } from "../analysis/analysis";
import { SAME_PLACE } from "../analysis/examples";
import type { Judge } from "../analysis/model";
import { lookOf, takes } from "../color/classifier";
import { type Color, isHueColor, isRgbColor } from "../color/color";
import { withSizeFrom } from "../color/edit";
import { hsvOf, rangesOf, reachesBeyondRange } from "../color/lessons";
import { type Look, MOST_AROUND, pixelsOf, rounded, USUAL_MIN_MATCH } from "../color/look";
import { distanceTo, KINDRED_COLOR } from "../color/step-table";
import { spanningHsv, widened } from "../color/widen";
import type { FrameObject } from "../objects/object";
import type { Picture, Rgb } from "../pixels/picture";
import { backgroundOf } from "./background";
import { faultOf, narrowingOf } from "./correction";
import { hueTrial } from "./hue-range";
import { PICKER, type Pointer, pick } from "./pick";
import { placed } from "./place";
import { bestTrial, type Task, type Trial } from "./trial";
import { warningsOf } from "./warnings";

export interface Lesson {
  /** The color's name, or a function that chooses one from the object's typical pixel. */
  name: string | ((typical: Rgb) => string);
  /** Where the object is. Undefined means the center. */
  region: Box | undefined;
  /** A correction: add to the color of that name instead of replacing it. */
  add: boolean;
}

export interface Taught {
  color: Color;
  colors: Color[];
  /** What the color now finds where the lesson pointed. */
  object: FrameObject | null;
  warnings: string[];
}

const CENTER_SHARE = 0.1;
// What a lesson keeps of the object's surroundings, and as many of the rest of the picture.
const AROUND_PER_LESSON = 6;
// Round objects have no necks of their own, so a neck means that two touch. Looser turns `split` on for more colors.
const ROUND = { stretch: 1.45, solidity: 0.85 };

export function regionIn(picture: Picture, wanted: Box | undefined): Box {
  const [{ width, height }, inset] = [picture, (CENTER_SHARE - 1) / 2];
  const region = clipped(wanted ?? grown(wholeOf(picture), inset * width, inset * height), picture);
  if (region.width > 0 && region.height > 0) return region;
  throw invalid(`The region lies outside the picture, which is ${width} × ${height}. Move it onto the object.`);
}

/** A few pixels that stand for many, from dark to light. */
function representativesOf(pixels: readonly Rgb[]): Rgb[] {
  const sorted = pixels.toSorted((a, b) => Math.max(a[0], a[1], a[2]) - Math.max(b[0], b[1], b[2]));
  const count = Math.min(AROUND_PER_LESSON, sorted.length);
  return Array.from({ length: count }, (_, index) => sorted[Math.floor(((index + 0.5) * sorted.length) / count)]!);
}

/** `base` with a lesson added. A hue color keeps each lesson's own range, and RGB ranges can only grow. */
function withLesson({ picked, background, base, engine }: Task, { range, traits }: Trial): Color {
  const [known, color] = [lookOf(base), widened(base, range)];
  // A color that was set by hand takes all of its range, and still must after it is widened.
  if (!traits || (base && !known)) return color;
  const { kind, stretch, solidity } = picked.candidate;
  const around = [background.near, background.far].flatMap(representativesOf).filter((each) => !takes(color, ...each));
  const look: Look = {
    ...(isHueColor(range) && { version: 2 }),
    like: [
      ...(known?.like ?? []),
      rounded({ ...traits, narrowing: known && narrowingOf(picked.candidate.pixel, known, around) }),
    ],
    unlike: known?.unlike ?? [],
    ...(isHueColor(range) && { ranges: [...(base && isHueColor(base) ? rangesOf(base) : []), range].map(hsvOf) }),
    ...(isHueColor(range) && (!base || reachesBeyondRange(base)) && { reachesBeyond: true }),
    around: [...background.earlier, ...around].slice(0, MOST_AROUND),
  };
  const isRound = kind === "part" || (stretch <= ROUND.stretch && solidity >= ROUND.solidity);
  return {
    ...color,
    ...look.ranges?.reduce(spanningHsv),
    look,
    minMatch: base?.minMatch ?? USUAL_MIN_MATCH[engine.hueColors ? "pixels" : "boxes"],
    ...(engine.hueColors && (base ? kind === "part" : isRound) && { split: true }),
  };
}

/** Whether a color has corrections, and an object is of that color: teaching it anew would drop them unasked. */
function isCorrectedOn(pixel: Rgb, color: Color | undefined): boolean {
  const { like = [], unlike = [] } = lookOf(color) ?? {};
  return like.length + unlike.length > 1 && distanceTo(pixelsOf(like), pixel) < KINDRED_COLOR;
}

/** Learns a color from a picture: a hue range if the engine takes one, or else RGB ranges that overlap none of `colors`. */
export function* teach(
  picture: Picture,
  lesson: Lesson,
  colors: readonly Color[],
  engine: Engine,
  picker: Judge<Pointer> = PICKER,
): Work<Taught> {
  const region = regionIn(picture, lesson.region);
  const corrected = lesson.add ? colors.find(({ name }) => name === lesson.name) : undefined;
  const picked = yield* pick(picture, region, corrected, picker);
  const { candidate } = picked;
  const name = typeof lesson.name === "string" ? lesson.name : lesson.name(candidate.pixel);
  const named = colors.find((color) => color.name === name);
  const base = lesson.add || isCorrectedOn(candidate.pixel, named) ? named : undefined;
  const isPicked = (found: FrameObject): boolean =>
    found.color === name && overlapOf(found, candidate.box) >= SAME_PLACE / 2;
  const before = yield* engine.analyze(picture, colors);
  const known = base && !corrected && before.objects.find(isPicked);
  if (known) return { color: base, colors: [...colors], object: known, warnings: [] };
  yield;
  const background = backgroundOf(picture, picked, lookOf(base)?.around ?? []);
  const task = { picture, region, picked, background, name, base, colors, engine };
  const takesHue = engine.hueColors && !(base && isRgbColor(base));
  const trial = takesHue ? hueTrial(task) : yield* bestTrial(task);
  const taught = placed(colors, withSizeFrom(colors, withLesson(task, trial)), candidate.pixel);
  const color = taught.find((each) => each.name === name)!;
  const after = yield* engine.analyze(picture, taught);
  const object = least(after.objects.filter(isPicked), (found) => -overlapOf(found, candidate.box)) ?? null;
  const outcome = { color, object, before: { colors, ...before }, after: { colors: taught, ...after } };
  const fault = faultOf(task, trial, outcome);
  if (fault) throw invalid(`That was not added to "${name}": ${fault}.`);
  return { color, colors: taught, object, warnings: warningsOf(picture, outcome) };
}
