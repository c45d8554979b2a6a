import type { Range } from "../../base/geometry";
import { bySlot, type Color, type HueColor, isHueColor, levelsOf, RGB_CHANNELS, type RgbColor } from "../color/color";

/** Colors as wasm/run-kernel.ts reads them. */
export interface Rules {
  bytes: Uint8Array;
  rgbCount: number;
  hueCount: number;
}

const VECTOR = 16;
const RULE_BYTES = 8 * VECTOR;
// Hues and saturations are compared in halves, so that a value between two whole numbers has a code of its own.
const LAST_HUE_CODE = 719;

/** A color's three ranges of codes. A hue range that wraps through 0 is given as all that it leaves out. */
interface Rule {
  ranges: Range[];
  isInverted: boolean;
}

function rgbRule(color: RgbColor): Rule {
  const valuesOf = ([low, high]: Range): Range => [low > 1 ? 16 * low : 0, 16 * high + 15];
  return { ranges: RGB_CHANNELS.map((channel) => valuesOf(levelsOf(color[channel]))), isInverted: false };
}

const strongestChannel = ({ value: [low, high] }: HueColor): Range => [
  Math.ceil((255 * low) / 100),
  Math.floor((255 * high) / 100),
];

function hueRule(color: HueColor): Rule {
  const [from, to] = color.hue;
  const rest: Range[] = [[2 * color.saturation[0], 2 * color.saturation[1]], strongestChannel(color)];
  const wraps = from > to || (to === 360 && from > 0);
  if (!wraps) return { ranges: [[2 * from, Math.min(2 * to, LAST_HUE_CODE)], ...rest], isInverted: false };
  return { ranges: [[2 * (to % 360) + 1, 2 * from - 1], ...rest], isInverted: true };
}

/** For each sixteenth of the strongest channel: no color takes a pixel whose chroma is below this. */
function leastChromas(colors: readonly HueColor[]): number[] {
  return Array.from({ length: VECTOR }, (_, level) => {
    const chromas = colors.map((color) => {
      const [darkest, brightest] = strongestChannel(color);
      const isReached = darkest <= 16 * level + 15 && brightest >= 16 * level;
      return isReached ? Math.floor((color.saturation[0] * Math.max(darkest, 16 * level)) / 100) : 255;
    });
    return Math.min(255, ...chromas);
  });
}

function writeRule(bytes: Uint8Array, slot: number, { ranges, isInverted }: Rule, isWide: boolean): void {
  const numbers = [256 - slot, ...ranges.flatMap(([low, high]) => [low, high - low]), isInverted ? 255 : 0];
  for (const [index, number] of numbers.entries()) bytes.fill(number, VECTOR * index, VECTOR * (index + 1));
  if (!isWide) return;
  const hues = new Uint16Array(bytes.buffer, bytes.byteOffset + VECTOR, VECTOR);
  hues.fill(numbers[1]!, 0, VECTOR / 2).fill(numbers[2]!, VECTOR / 2);
}

/** Undefined if a range ends between two whole numbers, which the kernel cannot compare exactly. */
export function rulesOf(colors: readonly Color[]): Rules | undefined {
  const hueColors = colors.filter(isHueColor);
  if (!hueColors.every(({ hue, saturation, value }) => [...hue, ...saturation, ...value].every(Number.isInteger)))
    return undefined;
  const bytes = new Uint8Array(VECTOR + colors.length * RULE_BYTES);
  bytes.set(leastChromas(hueColors));
  const rgbCount = colors.length - hueColors.length;
  const next = { rgb: 0, hue: rgbCount };
  for (const [index, color] of bySlot(colors).entries()) {
    if (!color) continue;
    const isHue = isHueColor(color);
    const rule = isHue ? hueRule(color) : rgbRule(color);
    const room = bytes.subarray(VECTOR + RULE_BYTES * next[isHue ? "hue" : "rgb"]++);
    // A rule that is left as zeros takes nothing.
    if (rule.ranges.every(([low, high]) => low <= high)) writeRule(room, index + 1, rule, isHue);
  }
  return { bytes, rgbCount, hueCount: hueColors.length };
}
