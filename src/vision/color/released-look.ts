import { round } from "../../base/geometry";
import { vividnessOf } from "../pixels/tone";
import { type Color, isHueColor } from "./color";
import { USUAL_MIN_MATCH } from "./look";

/**
 * A hue color whose look has no version was matched by a formula, on another scale. Its `minMatch` moves to the model's:
 * what teaching gave then becomes what it gives now, and 0 and 1 stay. All else of such a look is used as it is.
 */
export function upgraded(color: Color): Color {
  const { look, minMatch } = color;
  if (!look || look.version || !isHueColor(color)) return color;
  const then = round(Math.max(0.05, 0.41 - 0.47 * vividnessOf(look.like[0]!.pixel ?? [0, 0, 0])), 2);
  const now = USUAL_MIN_MATCH.pixels;
  const moved = (old: number): number =>
    old <= then ? (old * now) / then : now + ((old - then) * (1 - now)) / (1 - then);
  return { ...color, look: { version: 2, ...look }, ...(minMatch && { minMatch: round(moved(minMatch), 2) || 0.01 }) };
}
