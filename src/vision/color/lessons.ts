import { memoized } from "../../base/memoized";
import { type Color, type HsvRange, type HueColor, isHueColor } from "./color";
import { spanningHsv } from "./widen";

export const hsvOf = ({ hue, saturation, value }: HsvRange): HsvRange => ({ hue, saturation, value });

const isSameRange = (a: HsvRange, b: HsvRange): boolean =>
  (["hue", "saturation", "value"] as const).every((key) => a[key][0] === b[key][0] && a[key][1] === b[key][1]);

/**
 * What a color takes: the ranges of its lessons, and not what lies between them. Its own range spans them all. Once a
 * user has moved that, it alone counts.
 */
export const rangesOf = memoized((color: HueColor): readonly HsvRange[] => {
  const taught = color.look?.ranges;
  return taught && isSameRange(taught.reduce(spanningHsv), color) ? taught : [color];
});

/** Whether its objects are found by their lessons alone. Once a user has moved its range, that is a limit. */
export const reachesBeyondRange = (color: Color): boolean =>
  isHueColor(color) && color.look?.reachesBeyond === true && rangesOf(color) === color.look.ranges;
