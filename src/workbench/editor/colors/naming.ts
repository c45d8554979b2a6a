import { takes } from "../../../vision/color/classifier";
import type { Color } from "../../../vision/color/color";
import { unusedName } from "../../../vision/color/edit";
import { swatchOf } from "../../../vision/color/swatch";
import { hueOf, hueOffset, saturationOf, valueOfRgb } from "../../../vision/pixels/hsv";
import type { Rgb } from "../../../vision/pixels/picture";
import { hasHue } from "../../../vision/pixels/tone";

/** Each word holds up to its number: degrees of hue, or percent of value. */
const HUE_WORDS = { red: 14, orange: 42, yellow: 72, green: 165, cyan: 195, blue: 255, purple: 295, pink: 340 };
const GRAY_WORDS = { black: 25, gray: 75 };

/** Brown is no hue of its own, but a dark orange, or a red that is very dark, or dark and dull. */
function isBrown(pixel: Rgb): boolean {
  const [hue, value] = [hueOffset(0, hueOf(...pixel)), valueOfRgb(...pixel)];
  if (hue >= HUE_WORDS.red) return hue < HUE_WORDS.orange && value < 55;
  return hue > -30 && value < (saturationOf(...pixel) < 70 ? 50 : 30);
}

function wordFor(pixel: Rgb): string {
  const upTo = (words: Record<string, number>, amount: number): string | undefined =>
    Object.keys(words).find((word) => amount < words[word]!);
  if (hasHue(pixel) && isBrown(pixel)) return "brown";
  if (hasHue(pixel)) return upTo(HUE_WORDS, hueOf(...pixel)) ?? "red";
  return upTo(GRAY_WORDS, valueOfRgb(...pixel)) ?? "white";
}

/** A click teaches again the color that the object already has, and otherwise a new one with an everyday name. */
export function nameForClick(typical: Rgb, colors: readonly Color[], mayOverlap: boolean): string {
  const word = wordFor(typical);
  // Hue ranges are wide, so red may take an orange object that the user wants told apart.
  const isOwner = (color: Color): boolean =>
    takes(color, ...typical) && (!mayOverlap || color.name === word || wordFor(swatchOf(color)) === word);
  return colors.find(isOwner)?.name ?? unusedName(colors, word);
}
