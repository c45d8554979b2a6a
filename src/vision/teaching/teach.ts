import { invalid } from "../../base/errors";
import { type Box, centerOf, contains, overlapOf, round } from "../../base/geometry";
import type { Work } from "../../base/work";
import { analyze, type Engine } from "../analysis/pipeline";
import { assemble } from "../analysis/recognize";
import { split } from "../analysis/split";
import { takes } from "../color/classifier";
import type { Color } from "../color/color";
import { withColor, withSizeFrom } from "../color/edit";
import { type Look, MOST_AROUND, MOST_EXAMPLES, rounded, type Traits } from "../color/look";
import { lookOf } from "../objects/match";
import type { FrameObject } from "../objects/object";
import type { Picture, Rgb } from "../pixels/picture";
import { vividnessOf } from "../pixels/tone";
import { backgroundOf } from "./background";
import { checkCorrection } from "./correction";
import { placed } from "./place";
import { segmentIn } from "./segment";
import { isRound } from "./single-out";
import { bestTrial, type Task, type Trial, withLesson } from "./trial";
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
// Others in the picture that match better than this are more of the same objects. Higher makes them counter-examples.
const KIN_MATCH = 0.6;
// The world has few vivid things and many dull ones, so a dull object must match more closely. Higher gives fewer
// false objects, and more missed ones.
const MIN_MATCH = { ofGray: 0.41, lessIfVivid: 0.47, least: 0.05, ofBoxes: 0.3 };
// What a lesson keeps of the object's surroundings, and as many of the rest of the picture.
const AROUND_PER_LESSON = 6;
// A found object that overlaps the segment less than this is another one.
const SAME_OBJECT_OVERLAP = 0.25;

export function regionIn({ width, height }: Picture, wanted: Box | undefined): Box {
  const corner = (1 - CENTER_SHARE) / 2;
  const region = wanted ?? {
    x: width * corner,
    y: height * corner,
    width: width * CENTER_SHARE,
    height: height * CENTER_SHARE,
  };
  const [x, y] = [Math.max(Math.floor(region.x), 0), Math.max(Math.floor(region.y), 0)];
  const right = Math.min(Math.ceil(region.x + region.width), width);
  const bottom = Math.min(Math.ceil(region.y + region.height), height);
  if (right > x && bottom > y) return { x, y, width: right - x, height: bottom - y };
  throw invalid(`The region lies outside the picture, which is ${width} × ${height}. Move it onto the object.`);
}

function minMatchFor({ segment, engine }: Task): number {
  const { ofGray, lessIfVivid, least, ofBoxes } = MIN_MATCH;
  return engine.hueColors ? round(Math.max(least, ofGray - lessIfVivid * vividnessOf(segment.typical)), 2) : ofBoxes;
}

/** A few pixels that stand for many, from dark to light. */
function representativesOf(pixels: readonly Rgb[]): Rgb[] {
  const sorted = pixels.toSorted((a, b) => Math.max(...a) - Math.max(...b));
  const count = Math.min(AROUND_PER_LESSON, sorted.length);
  return Array.from({ length: count }, (_, index) => sorted[Math.floor(((index + 0.5) * sorted.length) / count)]!);
}

/** The first stay, since all later ones were tried against them. */
const upTo = <T>(most: number, items: readonly T[]): T[] => items.toSpliced(most / 2, Math.max(0, items.length - most));

/** Round objects have no necks of their own, so a neck means that two touch. A correction keeps the user's choice. */
const splits = ({ base, engine }: Task, like: readonly Traits[]): boolean =>
  base ? base.split === true : engine.hueColors && like.every((traits) => isRound(traits));

function* lookFrom(task: Task, { own, rest, analysis }: Trial, color: Color, minMatch: number): Work<Look | undefined> {
  const { segment, background } = task;
  const before = color.look;
  if (!own) return before;
  const traits = own.traits();
  const pixel = traits.pixel && takes(color, ...traits.pixel) ? traits.pixel : segment.typical;
  const like = upTo(MOST_EXAMPLES, [...(before?.like ?? []), rounded({ ...traits, pixel })]);
  const trying = { ...color, look: { like, unlike: [] }, split: splits(task, like) };
  const others = { ...analysis, colors: withColor(analysis.colors, trying), pieces: rest };
  yield* split(others);
  // Those that barely pass are the background's false objects.
  const unlike = assemble(others, others.pieces, trying.look)
    .filter(({ match, traits }) => traits.pixel && match < KIN_MATCH && match > minMatch / 2)
    .sort((a, b) => b.match - a.match)
    .map(({ traits }) => rounded(traits));
  const around = [background.near, background.far].flatMap(representativesOf).filter((each) => !takes(color, ...each));
  return {
    ...before,
    like,
    unlike: [...(before?.unlike ?? []), ...unlike].slice(0, MOST_EXAMPLES),
    around: upTo(MOST_AROUND, [...background.earlier, ...around]),
  };
}

/** Learns a color from a picture: a hue range if the engine takes one, or else RGB ranges that overlap none of `colors`. */
export function* teach(picture: Picture, lesson: Lesson, colors: readonly Color[], engine: Engine): Work<Taught> {
  const base = lesson.add ? colors.find(({ name }) => name === lesson.name) : undefined;
  const known = base && lookOf(base);
  const region = regionIn(picture, lesson.region);
  const segment = yield* segmentIn(picture, region, known);
  const name = typeof lesson.name === "string" ? lesson.name : lesson.name(segment.typical);
  const background = yield* backgroundOf(picture, segment, known?.around ?? []);
  const task = { picture, region, segment, background, name, base, colors, engine };
  const trial = yield* bestTrial(task);
  const ranged = withLesson(base, trial.range);
  const minMatch = base?.minMatch ?? minMatchFor(task);
  // A color that was set by hand takes all of its range, and still must after it is widened.
  const look = base && !known ? undefined : yield* lookFrom(task, trial, ranged, minMatch);
  const learned = look ? { ...ranged, look, minMatch, ...(splits(task, look.like) && { split: true }) } : ranged;
  const taught = placed(colors, withSizeFrom(colors, learned), segment.pixels);
  const color = taught.find((each) => each.name === name)!;
  const [before, after] = [yield* analyze(engine, picture, colors), yield* analyze(engine, picture, taught)];
  checkCorrection(task, trial, { color, before, after });
  const { cx, cy } = centerOf(region);
  const isPointedAt = (found: FrameObject): boolean =>
    trial.own?.clump ? contains(found, cx, cy) : overlapOf(found, segment.box) > SAME_OBJECT_OVERLAP;
  const object = after.objects.find((found) => found.color === name && isPointedAt(found)) ?? null;
  return { color, colors: taught, object, warnings: warningsOf(picture, color, object, before, after) };
}
