import { takes } from "../color/classifier";
import type { Color, HueColor } from "../color/color";
import { bySlot, fromSlots, isHueColor } from "../color/color";
import { withColor } from "../color/edit";
import { lookOf } from "../objects/match";
import { hueOf, hueOffset, hueSpan, inHueRange, saturationOf, valueOfRgb, wrapHue } from "../pixels/hsv";
import type { Rgb } from "../pixels/picture";
import { gaugeOf } from "../pixels/tone";
import type { Segment } from "./segment";

const MOST_HIDDEN_SHARE = 0.25;

/** The ranges of a hue color, each with a step that tells two colors apart about as well as the others' steps do. */
const RANGES = [
  { key: "hue", of: hueOf, step: 6 },
  { key: "saturation", of: saturationOf, step: 14 },
  { key: "value", of: valueOfRgb, step: 22 },
] as const;
// On a color's gauge. Nearer objects are of one color, which a lesson under a new name takes over.
const SAME = 0.8;

const taughtPixelsOf = (color: Color): Rgb[] =>
  lookOf(color)?.like.flatMap(({ pixel }) => (pixel ? [pixel] : [])) ?? [];

function cutAt(color: HueColor, key: "hue" | "saturation" | "value", own: number, other: number): HueColor {
  const [low, high] = color[key];
  if (key !== "hue") {
    const middle = Math.round((own + other) / 2);
    return { ...color, [key]: own < other ? [low, Math.min(high, middle)] : [Math.max(low, middle), high] };
  }
  const offset = hueOffset(own, other);
  const middle = wrapHue(Math.round(own + offset / 2));
  if (!inHueRange(middle, color.hue)) return color;
  return { ...color, hue: offset > 0 ? [low, middle] : [middle, high] };
}

function meet(a: HueColor, b: HueColor): boolean {
  const along = (key: "saturation" | "value"): boolean => a[key][0] < b[key][1] && b[key][0] < a[key][1];
  return along("saturation") && along("value") && (inHueRange(a.hue[0], b.hue) || inHueRange(b.hue[0], a.hue));
}

/** Two taught colors whose ranges meet are parted halfway between their objects, where those differ most. */
function parted(color: HueColor, own: readonly Rgb[], other: HueColor): [HueColor, HueColor] {
  const theirs = taughtPixelsOf(other);
  const hasHues = [color, other].every(({ hue }) => hueSpan(hue) < 360);
  if (!meet(color, other)) return [color, other];
  const cuts = own.flatMap((a) =>
    theirs.flatMap((b) =>
      RANGES.filter(({ key }) => key !== "hue" || hasHues).map(({ key, of, step }) => {
        const [mine, its] = [of(...a), of(...b)];
        const apart = gaugeOf(a)(...b) < SAME ? 0 : Math.abs(key === "hue" ? hueOffset(mine, its) : its - mine) / step;
        return { apart, colors: [cutAt(color, key, mine, its), cutAt(other, key, its, mine)] as [HueColor, HueColor] };
      }),
    ),
  );
  const keepsAll = (cut: Color, pixels: readonly Rgb[]): boolean => pixels.every((pixel) => takes(cut, ...pixel));
  const usable = cuts.filter(({ apart, colors: [a, b] }) => apart > 0 && keepsAll(a, own) && keepsAll(b, theirs));
  return usable.sort((a, b) => b.apart - a.apart)[0]?.colors ?? [color, other];
}

/** Where colors overlap the earlier one wins, so a taught color goes ahead of any that would hide its object. */
function broughtForward(colors: readonly Color[], name: string, pixels: readonly Rgb[]): Color[] {
  const slots = bySlot(colors);
  const place = slots.findIndex((color) => color?.name === name);
  const hiding = slots.findIndex(
    (color) => color && pixels.filter((pixel) => takes(color, ...pixel)).length > MOST_HIDDEN_SHARE * pixels.length,
  );
  if (hiding >= 0 && hiding < place) slots.splice(hiding, 0, ...slots.splice(place, 1));
  return fromSlots(slots);
}

/** The colors with a newly taught one among them, so that each keeps its own objects. */
export function placed(colors: readonly Color[], taught: Color, { typical, pixels }: Segment): Color[] {
  let color = taught;
  const own = [typical, ...taughtPixelsOf(taught)];
  const others = colors.map((other) => {
    if (other.name === color.name || !isHueColor(color) || !isHueColor(other)) return other;
    const [mine, theirs] = parted(color, own, other);
    color = mine;
    return theirs;
  });
  return broughtForward(withColor(others, color), color.name, pixels);
}
