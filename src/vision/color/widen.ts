import type { Range } from "../../base/geometry";
import { hueSpan, wrapHue } from "../pixels/hsv";
import { byChannel, type Color, type HsvRange, isHueColor, isRgbColor } from "./color";

const spanning = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

/** The shortest arc that holds both. It starts where one of them does. */
function spanningHues(a: Range, b: Range): Range {
  const lengthFrom = (first: Range, second: Range): number =>
    Math.max(hueSpan(first), wrapHue(second[0] - first[0]) + hueSpan(second));
  const [start, length] = lengthFrom(a, b) <= lengthFrom(b, a) ? [a[0], lengthFrom(a, b)] : [b[0], lengthFrom(b, a)];
  return length >= 360 ? [0, 360] : [start, wrapHue(start + length)];
}

export function spanningHsv(a: HsvRange, b: HsvRange): HsvRange {
  return {
    hue: spanningHues(a.hue, b.hue),
    saturation: spanning(a.saturation, b.saturation),
    value: spanning(a.value, b.value),
  };
}

/** The narrowest color that takes all that `base` and `added` take. They must be of one kind. */
export function widened(base: Color | undefined, added: Color): Color {
  if (base && isHueColor(base) && isHueColor(added)) return { ...base, ...spanningHsv(base, added) };
  if (base && isRgbColor(base) && isRgbColor(added))
    return { ...base, ...byChannel((channel) => spanning(base[channel], added[channel])) };
  return added;
}
