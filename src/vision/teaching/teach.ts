import { invalid } from "../../base/errors";
import type { Box } from "../../base/geometry";
import { areaOf, overlapOf, round, sharedArea } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Analysis } from "../analysis/analysis";
import { analyze, type Engine } from "../analysis/pipeline";
import { assemble } from "../analysis/recognize";
import { takes } from "../color/classifier";
import type { Color } from "../color/color";
import { bySlot, isRgbColor } from "../color/color";
import { withSizeFrom } from "../color/edit";
import type { Look } from "../color/look";
import { MOST_EXAMPLES, rounded } from "../color/look";
import { sharedPixel } from "../color/overlap";
import { lookOf } from "../objects/match";
import type { FrameObject } from "../objects/object";
import type { Piece } from "../objects/piece";
import type { Picture, Rgb } from "../pixels/picture";
import { vividnessOf } from "../pixels/tone";
import { rangeFitter } from "./fit-range";
import { placed } from "./place";
import type { Segment } from "./segment";
import { segmentIn } from "./segment";
import type { Block } from "./spaces";
import { blockAround, spaceFor } from "./spaces";
import { warningsOf } from "./warnings";
import { widened } from "./widen";
export interface Lesson {
  /** The color's name, or a function that chooses one from the object's typical pixel. */
  name: string | ((typical: Rgb) => string);
  /** Where the object is. Undefined means the center. */
  region: Box | undefined;
  /** Widen the color of that name instead of replacing it. */
  add: boolean;
}

export interface Taught {
  color: Color;
  colors: Color[];
  /** What the color now finds where the lesson pointed. */
  object: FrameObject | null;
  warnings: string[];
}

/** A range, tried on the picture that it was learned from. */
interface Trial {
  colors: Color[];
  /** The color's pieces outside the object. */
  rest: Piece[];
  analysis: Analysis;
  /** Its pieces within, as one. */
  own: Piece | undefined;
  merit: number;
}

const CENTER_SHARE = 0.1;
const MOST_TRIALS = 6;
const GOOD_MERIT = 0.6;
const KIN_MATCH = 0.5;
const BOXES_MIN_MATCH = 0.3;

function regionIn({ width, height }: Picture, wanted: Box | undefined): Box {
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

const isOn = (box: Box, other: Box): boolean => sharedArea(box, other) > Math.min(areaOf(box), areaOf(other)) / 2;

function* tryOut(picture: Picture, colors: Color[], name: string, box: Box, engine: Engine): Work<Trial> {
  const analysis = yield* engine.scan(picture, colors);
  const slot = bySlot(colors).findIndex((color) => color?.name === name) + 1;
  const all = analysis.pieces.filter((piece) => piece.slot === slot);
  const within = all.filter((piece) => isOn(piece.box, box));
  const rest = all.filter((piece) => !within.includes(piece));
  if (within.length === 0) return { colors, analysis, rest, own: undefined, merit: 0 };
  const own = within.reduce((whole, piece) => whole.joinedWith(piece));
  // Where boxes are all that there is, nothing else tells a rival of the object's size from it.
  const rivals = engine.hueColors ? 0 : rest.filter(({ area }) => area > 0.7 * own.area).length;
  return { colors, analysis, rest, own, merit: overlapOf(own.box, box) / (1 + 0.2 * Math.min(rivals, 2)) };
}

/** Tries ever warier ranges, until one boxes the object. Throws if the firmware has given its color to another slot. */
function* bestTrial(
  picture: Picture,
  segment: Segment,
  name: string,
  base: Color | undefined,
  colors: readonly Color[],
  engine: Engine,
): Work<Trial> {
  const { typical, box } = segment;
  const space = spaceFor(typical, engine.hueColors && !(base && isRgbColor(base)));
  const colorOf = (block: Block): Color => widened(base, space.colorOf(name, block));
  const rivals = engine.hueColors ? [] : colors.filter(isRgbColor).filter((color) => color.name !== name);
  const obstacleTo = (block: Block): Color | undefined => {
    const color = colorOf(block);
    return rivals.find((rival) => isRgbColor(color) && sharedPixel(rival, color));
  };
  const obstacle = obstacleTo(blockAround(space.cellOf(typical)))?.name;
  if (obstacle) {
    throw invalid(
      `"${name}" cannot take that spot (red, green, blue ${typical.join(", ")}) without overlapping "${obstacle}". ` +
        `Remove or narrow "${obstacle}", or teach under that name.`,
    );
  }
  const fit = yield* rangeFitter(picture, segment, space, (block) => !obstacleTo(block));
  let best: Trial | undefined;
  for (let tries = 0; tries < MOST_TRIALS && (best?.merit ?? 0) < GOOD_MERIT; tries++) {
    const color = colorOf(fit(3 ** tries));
    yield;
    const trial = yield* tryOut(picture, placed(colors, color, segment), name, box, engine);
    if (!best || trial.merit > best.merit + 0.05) best = trial;
  }
  return best!;
}

/** The world has few vivid things and many dull ones, so a dull object must match more closely. */
function minMatchFor(typical: Rgb, { hueColors }: Pick<Engine, "hueColors">): number {
  return hueColors ? round(Math.max(0.05, 0.35 - 0.38 * vividnessOf(typical)), 2) : BOXES_MIN_MATCH;
}

function lookFrom({ own, rest, analysis }: Trial, color: Color, typical: Rgb, minMatch: number): Look | undefined {
  const before = color.look;
  if (!own) return before;
  const traits = own.traits();
  const pixel = traits.pixel && takes(color, ...traits.pixel) ? traits.pixel : typical;
  const like = [...(before?.like ?? []), rounded({ ...traits, pixel })].slice(-MOST_EXAMPLES);
  // Others that match well are more of the same objects. Those that barely pass are the background's false ones.
  const unlike = assemble(analysis, rest, { like, unlike: [] })
    .filter(({ match, traits }) => traits.pixel && match < KIN_MATCH && match > minMatch / 2)
    .sort((a, b) => b.match - a.match);
  return { like, unlike: before?.unlike ?? unlike.slice(0, MOST_EXAMPLES).map(({ traits }) => rounded(traits)) };
}

/** Learns a color from a picture: a hue range if the engine takes one, or else RGB ranges that overlap none of `colors`. */
export function* teach(picture: Picture, lesson: Lesson, colors: readonly Color[], engine: Engine): Work<Taught> {
  const segment = yield* segmentIn(picture, regionIn(picture, lesson.region));
  const name = typeof lesson.name === "string" ? lesson.name : lesson.name(segment.typical);
  const base = lesson.add ? colors.find((color) => color.name === name) : undefined;
  const trial = yield* bestTrial(picture, segment, name, base, colors, engine);
  const ranged = trial.colors.find((color) => color.name === name)!;
  const minMatch = base?.minMatch ?? minMatchFor(segment.typical, engine);
  // A color that was set by hand takes all of its range, and still must after it is widened.
  const look = base && !lookOf(base) ? undefined : lookFrom(trial, ranged, segment.typical, minMatch);
  const color = withSizeFrom(colors, look ? { ...ranged, look, minMatch } : ranged);
  const taught = trial.colors.map((other) => (other === ranged ? color : other));
  const before = yield* analyze(engine, picture, colors);
  const after = yield* analyze(engine, picture, taught);
  const object = after.objects.find((found) => found.color === name && overlapOf(found, segment.box) > 0.25) ?? null;
  return { color, colors: taught, object, warnings: warningsOf(picture, color, object, before, after) };
}
