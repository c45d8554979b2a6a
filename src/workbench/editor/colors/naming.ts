import { type Box, grown } from "../../../base/geometry";
import { quantileOf } from "../../../base/statistics";
import { lookOf, takes } from "../../../vision/color/classifier";
import type { Color } from "../../../vision/color/color";
import { unusedName } from "../../../vision/color/edit";
import { pixelsOf } from "../../../vision/color/look";
import { distanceTo, KINDRED_COLOR, SAME_COLOR } from "../../../vision/color/step-table";
import { swatchOf } from "../../../vision/color/swatch";
import { hueOf, hueOffset, saturationOf, valueOfRgb } from "../../../vision/pixels/hsv";
import type { Picture, Rgb } from "../../../vision/pixels/picture";
import { samplesIn } from "../../../vision/pixels/samples";
import { hasHue } from "../../../vision/pixels/tone";

/** Each word holds up to its number: degrees of hue, or percent of value. */
const HUE_WORDS = { red: 14, orange: 42, yellow: 72, green: 165, cyan: 195, blue: 255, purple: 295, pink: 340 };
const GRAY_WORDS = { black: 25, gray: 75 };

// An orange or a red that is darker than this is brown, in percent of the light around it. Dull: saturation under 60.
const BROWN_BELOW = { orange: 55, dullRed: 45, red: 28 };
const DIMMEST_LIGHT = 25;

/** How bright the brighter things near a region are, in percent. Brown is dark beside them, and red in dim light is not. */
export function lightAround(picture: Picture, region: Box): number {
  const near = samplesIn(picture, 400, grown(region, picture.width / 6));
  const values = near.map(({ pixel }) => valueOfRgb(...pixel));
  return Math.max(DIMMEST_LIGHT, values.length > 0 ? quantileOf(values, 0.75) : 100);
}

function isBrown(pixel: Rgb, light: number): boolean {
  const [hue, value] = [hueOffset(0, hueOf(...pixel)), (100 * valueOfRgb(...pixel)) / light];
  if (hue >= HUE_WORDS.red) return hue < HUE_WORDS.orange && value < BROWN_BELOW.orange;
  return hue > -30 && value < (saturationOf(...pixel) < 60 ? BROWN_BELOW.dullRed : BROWN_BELOW.red);
}

function wordFor(pixel: Rgb, light: number): string {
  const upTo = (words: Record<string, number>, amount: number): string | undefined =>
    Object.keys(words).find((word) => amount < words[word]!);
  if (hasHue(pixel) && isBrown(pixel, light)) return "brown";
  if (hasHue(pixel)) return upTo(HUE_WORDS, hueOf(...pixel)) ?? "red";
  return upTo(GRAY_WORDS, valueOfRgb(...pixel)) ?? "white";
}

/** A click teaches again the color that the object already has, and otherwise a new one with an everyday name. */
export function nameForClick(typical: Rgb, light: number, colors: readonly Color[], mayOverlap: boolean): string {
  const word = wordFor(typical, light);
  const isOwner = (color: Color): boolean => {
    // Red reaches an orange object that the user wants told apart, and two things that are called brown may differ.
    const hasWord = color.name === word || wordFor(swatchOf(color), light) === word;
    const look = lookOf(color);
    if (!look) return takes(color, ...typical) && (!mayOverlap || hasWord);
    return distanceTo(pixelsOf(look.like), typical) < (hasWord ? KINDRED_COLOR : SAME_COLOR);
  };
  return colors.find(isOwner)?.name ?? unusedName(colors, word);
}
