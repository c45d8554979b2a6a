import { invalid } from "../../base/errors";
import { centerOf, overlapOf } from "../../base/geometry";
import type { Analysis } from "../analysis/analysis";
import { SAME_PLACE } from "../analysis/examples";
import { areTwins } from "../analysis/features";
import { lookOf, takes } from "../color/classifier";
import { type Color, isRgbColor } from "../color/color";
import { type Look, MOST_EXAMPLES, pixelsOf } from "../color/look";
import { distanceTo, KINDRED_COLOR } from "../color/step-table";
import type { FrameObject } from "../objects/object";
import type { Rgb } from "../pixels/picture";
import { vividnessOf } from "../pixels/tone";
import type { Task, Trial } from "./trial";

/** A color after a correction, what it finds at the pointer, and what the picture held before. */
export interface Outcome {
  color: Color;
  object: FrameObject | null;
  before: Analysis;
}

// Each of these refuses more corrections as it gets stricter: fewer then do harm, and fewer help.
// The share of a background that RGB ranges may newly take.
const MOST_GAINED = 0.2;
// How sure the model must be of what was pointed at.
const LEAST_ODDS = 0.12;
// Of the vividness of the dullest lesson.
const PALEST = 0.35;
// In sides of an object: a pointer that is further from its center means something that it has run into.
const OFF_CENTER = 0.22;

function faultOfColor(pixel: Rgb, { like, unlike, around = [] }: Look): string | undefined {
  const taught = pixelsOf(like);
  if (distanceTo(taught, pixel) < KINDRED_COLOR) return undefined;
  if (vividnessOf(pixel) < PALEST * Math.min(...taught.map(vividnessOf)))
    return "it is white, gray or black, so every such thing would count. Point at a colored part of the object";
  if ([...around, ...pixelsOf(unlike)].some((other) => distanceTo([pixel], other) < KINDRED_COLOR))
    return "it has the color of the background in an earlier lesson, or of something that was ruled out. Teach it as a color of its own";
  return undefined;
}

function faultOf(
  { background, picked, region }: Task,
  base: Color,
  { merit }: Trial,
  { color, object, before }: Outcome,
): string | undefined {
  const look = lookOf(base);
  if (look && look.like.length >= MOST_EXAMPLES)
    return `it holds ${MOST_EXAMPLES} lessons already. Remove it and teach it anew, or teach this as a color of its own`;
  if (look?.unlike.some((other) => areTwins(picked.candidate, other)))
    return "it looks just like something that was ruled out. Undo that, or teach this as a color of its own";
  const fault = look && faultOfColor(picked.candidate.pixel, look);
  if (fault) return fault;
  const gainsMuchOf = (pixels: readonly Rgb[]): boolean =>
    isRgbColor(color) &&
    pixels.filter((pixel) => takes(color, ...pixel) && !takes(base, ...pixel)).length > MOST_GAINED * pixels.length;
  if (!object || picked.odds < LEAST_ODDS || merit < SAME_PLACE || gainsMuchOf(background.far))
    return "it cannot be told from its background here. Try again in front of another one";
  if (gainsMuchOf(background.earlier))
    return "its ranges would take the background in an earlier lesson. Teach it as a color of its own";
  const { cx, cy } = centerOf(region);
  const isOffCenter =
    Math.max(Math.abs(cx - object.cx) / object.width, Math.abs(cy - object.cy) / object.height) > OFF_CENTER;
  return isOffCenter &&
    before.objects.some((found) => found.color === object.color && overlapOf(found, object) >= SAME_PLACE)
    ? "it is part of an object that is found already. If two objects touch there, move them apart, or click the middle of one"
    : undefined;
}

/** Throws, with the reason, unless the correction holds, and all that the earlier lessons showed still does. */
export function checkCorrection(task: Task, trial: Trial, outcome: Outcome): void {
  const fault = task.base && faultOf(task, task.base, trial, outcome);
  if (fault) throw invalid(`That was not added to "${task.name}": ${fault}.`);
}
