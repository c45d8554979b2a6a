// Resamples the three planes to the picture's size, linearly, and turns them into RGB, eight pixels at a time.
import { PLANES, Plane } from "./plane";

const WIDEST = 4096;
const WORDS_BYTES = 2 * WIDEST + 32;
// For each eight pixels: their left and right samples as shuffles, the right one's weights, and where the samples start.
const LEFTS = 0;
const RIGHTS = 16;
const WEIGHTS = 32;
const START = 48;
const STEP_BYTES = 64;
const PLAN_BYTES = (WIDEST / 8) * STEP_BYTES;

const PLANS = heap.alloc(3 * PLAN_BYTES);
const WORDS = heap.alloc(3 * WORDS_BYTES);
const BLENDED = heap.alloc(2 * WIDEST + 32);

let width = 0;
let height = 0;

/** Where a pixel's middle lies among the samples' middles. */
function placeOf(pixel: i32, pixels: i32, samples: f64): f64 {
  return max(0, min(((pixel + 0.5) * samples) / pixels - 0.5, ceil(samples) - 1));
}

/** Of 128. */
function weightAt(place: f64): i16 {
  return i16(nearest((place - floor(place)) * 128));
}

function blend(first: v128, second: v128, weights: v128): v128 {
  return i16x8.add(first, i16x8.shr_s(i16x8.add(i16x8.mul(i16x8.sub(second, first), weights), i16x8.splat(64)), 7));
}

/** The picture is at most 4096 wide, and no plane is over twice as wide. */
export function startPixels(pictureWidth: i32, pictureHeight: i32): void {
  width = pictureWidth;
  height = pictureHeight;
  for (let index = 0; index < 3; index++) {
    for (let x = 0; x < width; x++) {
      const step = PLANS + index * PLAN_BYTES + (x >> 3) * STEP_BYTES;
      const place = placeOf(x, width, PLANES[index].width);
      if (x % 8 === 0) store<i32>(step, i32(place), START);
      // A shuffle's index of 0x80 gives the zero that widens the byte.
      const left = 0x8000 + i32(place) - load<i32>(step, START);
      store<u16>(step + 2 * (x % 8), left, LEFTS);
      store<u16>(step + 2 * (x % 8), left + 1, RIGHTS);
      store<i16>(step + 2 * (x % 8), weightAt(place), WEIGHTS);
    }
  }
}

function samplesOfRow(plane: Plane, y: i32): usize {
  const place = placeOf(y, height, plane.height);
  const upper = plane.samples + usize(place) * plane.stride;
  if (weightAt(place) === 0) return upper;
  const weights = i16x8.splat(weightAt(place));
  for (let x: usize = 0, stride = plane.stride; x < stride; x += 16) {
    const left = blend(v128.load8x8_u(upper + x), v128.load8x8_u(upper + stride + x), weights);
    const right = blend(v128.load8x8_u(upper + x, 8), v128.load8x8_u(upper + stride + x, 8), weights);
    v128.store(BLENDED + x, i8x16.narrow_i16x8_u(left, right));
  }
  return BLENDED;
}

function resampleRow(index: i32, y: i32): void {
  const samples = samplesOfRow(PLANES[index], y);
  const words = WORDS + index * WORDS_BYTES;
  const end = usize(width);
  if (PLANES[index].width === width) {
    for (let x: usize = 0; x < end; x += 8) v128.store(words + 2 * x, v128.load8x8_u(samples + x));
    return;
  }
  for (let x: usize = 0, step = PLANS + index * PLAN_BYTES; x < end; x += 8, step += STEP_BYTES) {
    const near = v128.load(samples + load<usize>(step, START));
    const lefts = i8x16.swizzle(near, v128.load(step, LEFTS));
    const rights = i8x16.swizzle(near, v128.load(step, RIGHTS));
    v128.store(words + 2 * x, blend(lefts, rights, v128.load(step, WEIGHTS)));
  }
}

// The shuffles that make 16 and 8 bytes of RGB from eight reds and greens, and eight blues.
const RED_GREEN_ORDER = memory.data<i8>([0, 8, -1, 1, 9, -1, 2, 10, -1, 3, 11, -1, 4, 12, -1, 5], 16);
const BLUE_ORDER = memory.data<i8>([-1, -1, 0, -1, -1, 1, -1, -1, 2, -1, -1, 3, -1, -1, 4, -1], 16);
const RED_GREEN_REST = memory.data<i8>([13, -1, 6, 14, -1, 7, 15, -1, 0, 0, 0, 0, 0, 0, 0, 0], 16);
const BLUE_REST = memory.data<i8>([-1, 5, -1, -1, 6, -1, -1, 7, 0, 0, 0, 0, 0, 0, 0, 0], 16);

// Of 256: how much each level of luma, and of the two chromas, adds to a channel beyond its whole multiples.
let black: i16 = 0;
let perLuma: i16 = 0;
let redPerRedness: i16 = 0;
let greenPerRedness: i16 = 0;
let greenPerBlueness: i16 = 0;
let bluePerBlueness: i16 = 0;

/** Takes the shares of red and of blue in the luma. */
export function setColors(red: f64, blue: f64, isFullRange: bool): void {
  const perChroma = 2 * 256 * (isFullRange ? 1 : 255.0 / 224);
  black = isFullRange ? 0 : 16;
  perLuma = i16(nearest(256 * (isFullRange ? 0 : 255.0 / 219 - 1)));
  redPerRedness = i16(nearest(perChroma * (1 - red))) - 256;
  bluePerBlueness = i16(nearest(perChroma * (1 - blue))) - 512;
  greenPerRedness = i16(nearest((perChroma * (1 - red) * red) / (1 - red - blue)));
  greenPerBlueness = i16(nearest((perChroma * (1 - blue) * blue) / (1 - red - blue)));
}

function share(words: v128, factors: v128): v128 {
  return i16x8.shr_s(i16x8.add(i16x8.mul(words, factors), i16x8.splat(128)), 8);
}

/** Writes `count` rows from `first` on, and up to 21 bytes past them. */
export function writeRows(to: usize, first: i32, count: i32): void {
  // In locals, since the loop would load and spread a global anew each time.
  const blacks = i16x8.splat(black);
  const perLumas = i16x8.splat(perLuma);
  const redPerReds = i16x8.splat(redPerRedness);
  const greenPerReds = i16x8.splat(greenPerRedness);
  const greenPerBlues = i16x8.splat(greenPerBlueness);
  const bluePerBlues = i16x8.splat(bluePerBlueness);
  for (let y = first; y < first + count; y++, to += 3 * width) {
    for (let index = 0; index < 3; index++) resampleRow(index, y);
    for (let words = WORDS, end = WORDS + 2 * width, at = to; words < end; words += 16, at += 24) {
      const levels = i16x8.sub(v128.load(words), blacks);
      const luma = i16x8.add(levels, share(levels, perLumas));
      const blueness = i16x8.sub(v128.load(words, WORDS_BYTES), i16x8.splat(128));
      const redness = i16x8.sub(v128.load(words, 2 * WORDS_BYTES), i16x8.splat(128));
      const red = i16x8.add(i16x8.add(luma, redness), share(redness, redPerReds));
      const green = i16x8.sub(luma, i16x8.add(share(blueness, greenPerBlues), share(redness, greenPerReds)));
      const blue = i16x8.add(i16x8.add(luma, i16x8.shl(blueness, 1)), share(blueness, bluePerBlues));
      const redGreen = i8x16.narrow_i16x8_u(red, green);
      const blues = i8x16.narrow_i16x8_u(blue, blue);
      const start = v128.or(
        i8x16.swizzle(redGreen, v128.load(RED_GREEN_ORDER)),
        i8x16.swizzle(blues, v128.load(BLUE_ORDER)),
      );
      const rest = v128.or(
        i8x16.swizzle(redGreen, v128.load(RED_GREEN_REST)),
        i8x16.swizzle(blues, v128.load(BLUE_REST)),
      );
      v128.store(at, start);
      v128.store64_lane(at, rest, 0, 16);
    }
  }
}
