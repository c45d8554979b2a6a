import type { Range } from "../../base/geometry";
import { memoized } from "../../base/memoized";
import type { Classifier } from "../color/classifier";
import { type HsvRange, isHueColor, levelsOf, RGB_CHANNELS, type RgbColor } from "../color/color";
import { rangesOf } from "../color/lessons";

/** Colors as wasm/run-kernel.ts reads them. */
interface Rules {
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

const strongestChannel = ({ value: [low, high] }: HsvRange): Range => [
  Math.ceil((255 * low) / 100),
  Math.floor((255 * high) / 100),
];

function hueRule(color: HsvRange): Rule {
  const [from, to] = color.hue;
  const rest: Range[] = [[2 * color.saturation[0], 2 * color.saturation[1]], strongestChannel(color)];
  const wraps = from > to || (to === 360 && from > 0);
  if (!wraps) return { ranges: [[2 * from, Math.min(2 * to, LAST_HUE_CODE)], ...rest], isInverted: false };
  return { ranges: [[2 * (to % 360) + 1, 2 * from - 1], ...rest], isInverted: true };
}

/** For each sixteenth of the strongest channel: no color takes a pixel whose chroma is below this. */
function leastChromas(colors: readonly HsvRange[]): number[] {
  const chromas = new Array<number>(VECTOR).fill(255);
  for (const color of colors) {
    const [darkest, brightest] = strongestChannel(color);
    for (let level = darkest >> 4; level <= brightest >> 4; level++) {
      const least = Math.floor((color.saturation[0] * Math.max(darkest, 16 * level)) / 100);
      chromas[level] = Math.min(chromas[level]!, least);
    }
  }
  return chromas;
}

function writeRule(bytes: Uint8Array, slot: number, { ranges, isInverted }: Rule, isWide: boolean): void {
  const numbers = [256 - slot, ...ranges.flatMap(([low, high]) => [low, high - low]), isInverted ? 255 : 0];
  for (const [index, number] of numbers.entries()) bytes.fill(number, VECTOR * index, VECTOR * (index + 1));
  if (!isWide) return;
  const hues = new Uint16Array(bytes.buffer, bytes.byteOffset + VECTOR, VECTOR);
  hues.fill(numbers[1]!, 0, VECTOR / 2).fill(numbers[2]!, VECTOR / 2);
}

/** Undefined if a range ends between two whole numbers, which the kernel cannot compare exactly. */
export const rulesOf = memoized(({ slots }: Classifier): Rules | undefined => {
  const hues = slots.flatMap((color, index) =>
    color && isHueColor(color)
      ? rangesOf(color).map((range) => ({ slot: index + 1, range, rule: hueRule(range) }))
      : [],
  );
  const rgbs = slots.flatMap((color, index) =>
    color && !isHueColor(color) ? [{ slot: index + 1, rule: rgbRule(color) }] : [],
  );
  const ranges = hues.map(({ range }) => range);
  if (!ranges.every(({ hue, saturation, value }) => [...hue, ...saturation, ...value].every(Number.isInteger)))
    return undefined;
  const bytes = new Uint8Array(VECTOR + (rgbs.length + hues.length) * RULE_BYTES);
  bytes.set(leastChromas(ranges));
  for (const [index, { slot, rule }] of [...rgbs, ...hues].entries()) {
    // A rule that is left as zeros takes nothing.
    if (rule.ranges.every(([low, high]) => low <= high))
      writeRule(bytes.subarray(VECTOR + RULE_BYTES * index), slot, rule, index >= rgbs.length);
  }
  return { bytes, rgbCount: rgbs.length, hueCount: hues.length };
});
