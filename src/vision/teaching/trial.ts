import { invalid } from "../../base/errors";
import { areaOf, type Box, overlapOf, sharedArea } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Analysis } from "../analysis/analysis";
import type { Engine } from "../analysis/pipeline";
import { bySlot, type Color, isHueColor, isRgbColor } from "../color/color";
import { hsvOf, rangesOf } from "../color/lessons";
import { MOST_EXAMPLES } from "../color/look";
import { sharedPixel } from "../color/overlap";
import { spanningHsv, widened } from "../color/widen";
import type { Piece } from "../objects/piece";
import type { Picture } from "../pixels/picture";
import type { Background } from "./background";
import { rangeFitter } from "./fit-range";
import { placed } from "./place";
import type { Segment } from "./segment";
import { isRound, singleOut } from "./single-out";
import { type Block, blockAround, spaceFor } from "./spaces";

/** What a range is to be learned for. */
export interface Task {
  picture: Picture;
  /** Where the user pointed. */
  region: Box;
  segment: Segment;
  background: Background;
  name: string;
  /** The color that a correction adds to. */
  base: Color | undefined;
  colors: readonly Color[];
  engine: Engine;
}

/** A range, tried on the picture that it was learned from. */
export interface Trial {
  /** The lesson's own range. */
  range: Color;
  analysis: Analysis;
  /** Its pieces on the object, as one. */
  own: Piece | undefined;
  /** And those elsewhere. */
  rest: Piece[];
  /** 0–1: how well it boxes the object, and only that. */
  merit: number;
}

// How wary of the background the first trial is, and how many times more each further one. Lower starts with wider
// ranges. The firmware starts warier, since no later step can free its boxes of the background, and so does a
// correction, since the color finds something already.
const CAUTION = { first: 0.5, wary: 3, step: 3 };
const MOST_TRIALS = 6;
// Higher goes on to narrower ranges, which hold up less when the light changes.
const GOOD_MERIT = 0.6;
// A narrower range must be this much better to be worth that.
const LEAST_GAIN = 0.05;
// Where boxes are all that there is, only its size tells a rival from the object: how large one is, and what each costs.
const RIVALS = { size: 0.7, cost: 0.2, most: 2 };

// No background has this shape by chance.
const BALL = { stretch: 1.3, solidity: 0.93 };

const isOn = (box: Box, other: Box): boolean => sharedArea(box, other) > Math.min(areaOf(box), areaOf(other)) / 2;

/** `base` with a lesson's range added. A hue color keeps each lesson's own, and RGB ranges can only grow. */
export function withLesson(base: Color | undefined, range: Color): Color {
  if (!base?.look || !isHueColor(base) || !isHueColor(range)) return widened(base, range);
  const all = [...rangesOf(base), range].map(hsvOf);
  // The first lesson stays, since the others were tried against it.
  const ranges = all.length > MOST_EXAMPLES ? all.toSpliced(1, 1) : all;
  return { ...base, ...ranges.reduce(spanningHsv), look: { ...base.look, ranges } };
}

function* tryOut({ picture, region, segment, name, base, colors, engine }: Task, range: Color): Work<Trial> {
  // With the object's color as its look, it competes with other taught colors as it will later.
  const look = { like: [{ size: 1, stretch: 1, pixel: segment.typical }], unlike: [] };
  const tried = { ...(isHueColor(range) ? range : widened(base, range)), look };
  const analysis = yield* engine.scan(picture, placed(colors, tried, segment.pixels));
  const slot = bySlot(analysis.colors).findIndex((color) => color?.name === name) + 1;
  const all = analysis.pieces.filter((piece) => piece.slot === slot);
  const within = all.filter((piece) => isOn(piece.box, segment.box));
  const rest = all.filter((piece) => !within.includes(piece));
  if (within.length === 0) return { range, analysis, rest, own: undefined, merit: 0 };
  const whole = within.reduce((sum, piece) => sum.joinedWith(piece));
  const own = singleOut(within[0]!, region) ?? whole;
  const rivals = engine.hueColors ? 0 : rest.filter(({ area }) => area > RIVALS.size * own.area).length;
  // The segment may be a whole clump, one object of it, or only the lit side of a round object.
  const share = Math.min(areaOf(own.box), areaOf(segment.box)) / Math.max(areaOf(own.box), areaOf(segment.box));
  const overlap = Math.max(own.clump ? share : 0, overlapOf(whole.box, segment.box));
  const isLitSide = engine.hueColors && areaOf(own.box) > areaOf(segment.box) && isRound(own.shape(), BALL);
  const merit = (isLitSide ? Math.sqrt(overlap) : overlap) / (1 + RIVALS.cost * Math.min(rivals, RIVALS.most));
  return { range, analysis, rest, own, merit };
}

/** Tries ever warier ranges, until one boxes the object. Throws if the firmware has given its color to another slot. */
export function* bestTrial(task: Task): Work<Trial> {
  const { segment, name, base, colors, engine } = task;
  const space = spaceFor(segment.typical, engine.hueColors && !(base && isRgbColor(base)));
  const rivals = engine.hueColors ? [] : colors.filter(isRgbColor).filter((color) => color.name !== name);
  const obstacleTo = (block: Block): Color | undefined => {
    const color = rivals.length > 0 ? widened(base, space.colorOf(name, block)) : undefined;
    return rivals.find((rival) => color && isRgbColor(color) && sharedPixel(rival, color));
  };
  const obstacle = obstacleTo(blockAround(space.cellOf(segment.typical)))?.name;
  if (obstacle) {
    throw invalid(
      `"${name}" cannot take that spot (red, green, blue ${segment.typical.join(", ")}) without overlapping "${obstacle}". ` +
        `Remove or narrow "${obstacle}", or teach under that name.`,
    );
  }
  const fit = yield* rangeFitter(task.background, segment, space, (block) => !obstacleTo(block));
  const caution = base || !engine.hueColors ? CAUTION.wary : CAUTION.first;
  let best: Trial | undefined;
  for (let tries = 0; tries < MOST_TRIALS && (best?.merit ?? 0) < GOOD_MERIT; tries++) {
    const range = space.colorOf(name, fit(caution * CAUTION.step ** tries));
    yield;
    const trial = yield* tryOut(task, range);
    if (!best || trial.merit > best.merit + LEAST_GAIN) best = trial;
  }
  return best!;
}
