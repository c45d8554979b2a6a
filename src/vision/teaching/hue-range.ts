import type { Range } from "../../base/geometry";
import type { Candidate } from "../analysis/candidates";
import type { HsvRange } from "../color/color";
import { reachOf, toleranceAt } from "../color/step-table";
import { hueOf, rgbOf, saturationOf, valueOfRgb, wrapHue } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import { meanOf } from "../pixels/samples";
import { hasHue } from "../pixels/tone";
import type { Task, Trial } from "./trial";

// Much of an object of under this many pixels on a side is rim, which has this share of its background's color.
const RIM = { side: 14, share: 0.35 };

/** A range that a user can read and edit: along each axis, as far as the object's own tolerance goes. */
function hueRangeOf({ pixel, step }: Candidate): HsvRange {
  const [hue, saturation, value] = [hueOf(...pixel), saturationOf(...pixel), valueOfRgb(...pixel)];
  const [reach, tolerance] = [reachOf(pixel), toleranceAt(Math.max(1, step))];
  const along = (middle: number, [lowest, highest]: Range, pixelAt: (place: number) => Rgb): Range => {
    let [low, high] = [Math.max(lowest, Math.ceil(middle - 1)), Math.min(highest, Math.floor(middle + 1))];
    while (low > lowest && reach(...pixelAt(low)) < tolerance) low--;
    while (high < highest && reach(...pixelAt(high)) < tolerance) high++;
    return [low, high];
  };
  const [from, to] = along(hue, [Math.round(hue) - 180, Math.round(hue) + 180], (each) =>
    rgbOf(wrapHue(each), saturation, value),
  );
  const [palest, strongest] = along(saturation, [0, 100], (each) => rgbOf(hue, each, value));
  const isAnyHue = !hasHue(pixel) || to - from === 360;
  return {
    hue: isAnyHue ? [0, 360] : [wrapHue(from), wrapHue(to)],
    saturation: [isAnyHue ? 0 : palest, strongest],
    value: along(value, [0, 100], (each) => rgbOf(hue, saturation, each)),
  };
}

/** On the precise engine, the candidate that was picked is the example. */
export function hueTrial({ name, picked: { candidate }, background }: Task): Trial {
  const { pixel, component } = candidate;
  const ground = component.area < RIM.side ** 2 && background.near.length > 0 ? meanOf(background.near) : undefined;
  const mixed = (channel: 0 | 1 | 2): number =>
    Math.round(pixel[channel] + RIM.share * (ground![channel] - pixel[channel]));
  const traits = { ...candidate, rim: ground && ([mixed(0), mixed(1), mixed(2)] as const) };
  return { range: { name, ...hueRangeOf(candidate) }, traits, merit: 1 };
}
