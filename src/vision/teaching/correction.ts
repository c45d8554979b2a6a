import { offCenterOf, overlapOf } from "../../base/geometry";
import { SAME_PLACE } from "../analysis/examples";
import { areTwins } from "../analysis/features";
import { lookOf, takes } from "../color/classifier";
import { isRgbColor } from "../color/color";
import { type Look, MOST_EXAMPLES, MOST_NARROWING, pixelsOf, type Traits } from "../color/look";
import { distanceTo, plainReachOf } from "../color/step-table";
import type { Rgb } from "../pixels/picture";
import { hasHue } from "../pixels/tone";
import type { Task, Trial } from "./trial";
import type { Outcome } from "./warnings";

// Each of these refuses more corrections as it gets stricter: fewer then do harm, and fewer help.
// The share of a background that RGB ranges may newly take.
const MOST_GAINED = 0.2;
// How sure the model must be of what was pointed at.
const LEAST_ODDS = 0.12;
// In sides of an object: a pointer that is further from its center means something that it has run into.
const OFF_CENTER = 0.24;
// Higher lets each correction help less, and harm less.
const LEAST_RISK = 0.2;

/** A correction reaches less far, the further its color is from the earlier lessons, and the nearer to a background or to gray. */
export function narrowingOf(pixel: Rgb, { like, unlike, around = [] }: Look, background: readonly Rgb[]): number {
  const light = Math.max(...pixel);
  const gray: Rgb[] = pixelsOf(like).some(hasHue) ? [[light, light, light]] : [];
  const others = [...around, ...background, ...gray, ...pixelsOf(unlike)];
  const risk = LEAST_RISK + 1 / (LEAST_RISK + Math.min(...others.map((other) => distanceTo([pixel], other))));
  const by = ({ narrowing = 1, pixel: earlier = pixel }: Traits): number =>
    narrowing + risk * plainReachOf(earlier)(...pixel);
  return Math.min(...like.map(by));
}

/** Why a correction would not hold, or would do harm. */
export function faultOf(task: Task, { merit }: Trial, { color, object, before }: Outcome): string | undefined {
  const { background, picked, region, base } = task;
  if (!base) return undefined;
  const look = lookOf(base);
  if (look && look.like.length >= MOST_EXAMPLES)
    return `it holds ${MOST_EXAMPLES} lessons already. Remove it and teach it anew, or teach this as a color of its own`;
  if (look?.unlike.some((other) => areTwins(picked.candidate, other)))
    return "it looks just like something that was ruled out. Undo that, or teach this as a color of its own";
  if (look && narrowingOf(picked.candidate.pixel, look, []) > MOST_NARROWING)
    return "it is white, gray or black, or has the color of the background in an earlier lesson. Point at a colored part of the object, or teach this as a color of its own";
  const gainsMuchOf = (pixels: readonly Rgb[]): boolean =>
    isRgbColor(color) &&
    pixels.filter((pixel) => takes(color, ...pixel) && !takes(base, ...pixel)).length > MOST_GAINED * pixels.length;
  if (!object || picked.odds < LEAST_ODDS || merit < SAME_PLACE || gainsMuchOf(background.far))
    return "it cannot be told from its background here. Try again in front of another one";
  if (gainsMuchOf(background.earlier))
    return "its ranges would take the background in an earlier lesson. Teach it as a color of its own";
  return offCenterOf(object, region) > OFF_CENTER &&
    before.objects.some((found) => found.color === object.color && overlapOf(found, object) >= SAME_PLACE)
    ? "it is part of an object that is found already. If two objects touch there, move them apart, or click the middle of one"
    : undefined;
}
