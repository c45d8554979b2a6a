import type { Box } from "../../base/geometry";
import { isMostlyIn } from "../analysis/choose";
import { lookOf, takes } from "../color/classifier";
import type { Color } from "../color/color";
import { swatchOf } from "../color/swatch";
import { SURE_MATCH } from "../objects/match";
import type { FrameObject } from "../objects/object";
import type { Picture } from "../pixels/picture";
import { samplesIn } from "../pixels/samples";

const LARGEST_USUAL_SHARE = 0.25;
const SAMPLES = 2000;

/** A picture, its colors and their objects, before or after a lesson. */
interface State {
  colors: readonly Color[];
  objects: readonly FrameObject[];
}

/** What a lesson has come to: its color, and what that finds where the lesson pointed. */
export type Outcome = { color: Color; object: FrameObject | null; before: State; after: State };

function shareTaken(picture: Picture, color: Color): number {
  const pixels = samplesIn(picture, SAMPLES);
  return pixels.filter(({ pixel }) => takes(color, ...pixel)).length / pixels.length;
}

/** Whether `name` now has objects that `other` had, or the very color that `other` stands for. */
function hasSwallowed(name: string, other: Color, before: State, after: State): boolean {
  const holds = (color: string, object: Box): boolean =>
    after.objects.some((now) => now.color === color && isMostlyIn(object, now));
  const sure = before.objects.filter(({ color, match = 1 }) => color === other.name && match >= SURE_MATCH);
  if (sure.some((object) => !holds(other.name, object) && holds(name, object))) return true;
  const pixel = lookOf(other)?.like[0]?.pixel ?? swatchOf(other);
  const ownerIn = ({ colors }: State): string | undefined => colors.find((color) => takes(color, ...pixel))?.name;
  return ownerIn(before) === other.name && ownerIn(after) === name;
}

export function warningsOf(picture: Picture, { color, object, before, after }: Outcome): string[] {
  const { name } = color;
  const share = shareTaken(picture, color);
  const swallowed = before.colors.filter((other) => other.name !== name && hasSwallowed(name, other, before, after));
  return [
    !object &&
      `"${name}" does not find the object that was pointed at. Bring it closer, or in front of a background of another color.`,
    share > LARGEST_USUAL_SHARE &&
      `"${name}" takes ${Math.round(100 * share)}% of the picture. If that is the background, point at the object itself.`,
    ...swallowed.map(
      (other) =>
        `"${name}" now takes objects of "${other.name}". If they differ, teach "${other.name}" again on one of them.`,
    ),
  ].filter((warning) => warning !== false);
}
