import { invalid } from "../../base/errors";
import type { Box } from "../../base/geometry";
import { takes } from "../color/classifier";
import { bySlot, type Color, fromSlots, isRgbColor } from "../color/color";
import { withColor } from "../color/edit";
import { sharedPixel } from "../color/overlap";
import type { Picture, Rgb } from "../pixels/picture";
import { type Examples, examplesOf } from "./examples";
import { learnColor } from "./learn";
import { hasHue } from "./likeness";
import { GRAY_SPACE, hueSpace, LEVEL_SPACE, type Space } from "./spaces";
import { widened } from "./widen";

export interface Lesson {
  /** The color's name, or a function that chooses one from the object's typical pixel. */
  name: string | ((typical: Rgb) => string);
  /** Where the object is. Undefined means the center. */
  region: Box | undefined;
  /** Widen the color of that name instead of replacing it. */
  add: boolean;
}

export interface Taught {
  color: Color;
  colors: Color[];
}

const CENTER_SHARE = 0.1;
const MOST_HIDDEN_SHARE = 0.25;

function centerRegionOf({ width, height }: Picture): Box {
  const corner = (1 - CENTER_SHARE) / 2;
  return { x: width * corner, y: height * corner, width: width * CENTER_SHARE, height: height * CENTER_SHARE };
}

function spaceFor(typical: Rgb, base: Color | undefined, allowsHue: boolean): Space {
  if (!allowsHue || (base && isRgbColor(base))) return LEVEL_SPACE;
  return hasHue(typical) ? hueSpace(typical) : GRAY_SPACE;
}

/** Where colors may overlap the earlier one wins, so a taught color goes ahead of any that would hide its object. */
function broughtForward(colors: readonly Color[], name: string, { pointedAt }: Examples): Color[] {
  const slots = bySlot(colors);
  const place = slots.findIndex((color) => color?.name === name);
  const hiding = slots.findIndex(
    (color) =>
      color && pointedAt.filter((pixel) => takes(color, ...pixel)).length > MOST_HIDDEN_SHARE * pointedAt.length,
  );
  if (hiding >= 0 && hiding < place) slots.splice(hiding, 0, ...slots.splice(place, 1));
  return fromSlots(slots);
}

/** Learns a color from a picture: a hue range if `allowsHue`, or else RGB ranges that overlap none of `colors`. */
export function teach(picture: Picture, lesson: Lesson, colors: readonly Color[], allowsHue: boolean): Taught {
  const examples = examplesOf(picture, lesson.region ?? centerRegionOf(picture));
  const name = typeof lesson.name === "string" ? lesson.name : lesson.name(examples.typical);
  const base = lesson.add ? colors.find((color) => color.name === name) : undefined;
  const rivals = allowsHue ? [] : colors.filter(isRgbColor).filter((color) => color.name !== name);
  let obstacle: Color | undefined;
  const learned = learnColor(name, examples, spaceFor(examples.typical, base, allowsHue), (candidate) => {
    const color = widened(base, candidate);
    obstacle = rivals.find((rival) => isRgbColor(color) && sharedPixel(rival, color));
    return !obstacle;
  });
  if (!learned) {
    throw invalid(
      `"${name}" cannot take that spot (red, green, blue ${examples.typical.join(", ")}) without overlapping "${obstacle?.name}". ` +
        `Remove or narrow "${obstacle?.name}", or teach under that name.`,
    );
  }
  const taught = broughtForward(withColor(colors, widened(base, learned)), name, examples);
  return { color: taught.find((color) => color.name === name)!, colors: taught };
}
