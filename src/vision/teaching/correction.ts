import { invalid } from "../../base/errors";
import { areaOf, sharedArea } from "../../base/geometry";
import type { Analysis } from "../analysis/analysis";
import { takes, taughtPixelsOf } from "../color/classifier";
import type { Color } from "../color/color";
import type { Look, Traits } from "../color/look";
import { lookOf, matcherOf, SURE_MATCH } from "../objects/match";
import type { Rgb } from "../pixels/picture";
import { hasHue } from "../pixels/tone";
import type { Task, Trial } from "./trial";

/** A color after a correction, and what the picture holds before and after it. */
export interface Outcome {
  color: Color;
  before: Analysis;
  after: Analysis;
}

// Each of these refuses more corrections as it gets stricter: fewer then do harm, and fewer help.
// How well the lesson's range must box its object.
const LEAST_MERIT = 0.5;
// The shares of the background that it may newly take: of the earlier lessons' pictures, and of its own.
const MOST_GAINED = { earlier: 0.2, now: 0.15 };
// How like an earlier object's shape its own must be.
const LEAST_SHAPE_MATCH = 0.4;
// On the color's gauge: how far off a gray may be, and still be the object in harsh light.
const FARTHEST_GRAY = 3.5;

function shapeMatchOf({ like }: Look, traits: Traits): number {
  const sameSize = like.map((example) => ({ ...example, size: traits.size }));
  return matcherOf({ like: sameSize, unlike: [] }).matchOf({ ...traits, pixel: undefined });
}

function losesObjects({ name, segment }: Task, { before, after }: Outcome): boolean {
  const remaining = after.objects.filter(({ color }) => color === name);
  return before.objects.some(
    (object) =>
      object.color === name &&
      (object.match ?? 1) >= SURE_MATCH &&
      sharedArea(object, segment.box) === 0 &&
      !remaining.some((now) => sharedArea(now, object) > areaOf(now) / 2),
  );
}

function faultOf(task: Task, base: Color, { merit, own }: Trial, outcome: Outcome): string | undefined {
  const { background, segment } = task;
  const look = lookOf(base);
  const gained = (pixels: readonly Rgb[]): number =>
    pixels.filter((pixel) => takes(outcome.color, ...pixel) && !takes(base, ...pixel)).length / (pixels.length || 1);
  const isFarGray =
    look && !hasHue(segment.typical) && matcherOf(look).colorDistance(...segment.typical) > FARTHEST_GRAY;
  if (isFarGray && taughtPixelsOf(base).every(hasHue))
    return "it is white, gray or black, so every such thing would count. Point at a colored part of the object";
  if (!own || merit < LEAST_MERIT || gained(background.far) > MOST_GAINED.now)
    return "it cannot be told from its background here. Try again in front of another one";
  if (gained(background.earlier) > MOST_GAINED.earlier)
    return "it has the color of the background in an earlier lesson. Teach it as a color of its own";
  if (look && shapeMatchOf(look, own.traits()) < LEAST_SHAPE_MATCH)
    return "its shape is unlike that of the object that was taught. Point at that object, or teach this as a color of its own";
  return losesObjects(task, outcome)
    ? "objects that are found now would be lost. Teach it as a color of its own"
    : undefined;
}

/** Throws, with the reason, unless all that the earlier lessons showed still holds. */
export function checkCorrection(task: Task, trial: Trial, outcome: Outcome): void {
  const fault = task.base && faultOf(task, task.base, trial, outcome);
  if (fault) throw invalid(`That was not added to "${task.name}": ${fault}.`);
}
