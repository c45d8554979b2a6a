// AssemblyScript. The scanner's inner loops, 16 pixels at a time, with exactly the results of their stand-ins in JavaScript.
// src/vision/scanner/kernel.ts lays out the memory.

const GROUP = 16;
// A rule is a color as vectors, in which every lane holds the same number. See src/vision/scanner/simd-rules.ts.
const SLOT = 0;
const LOW_1 = 16;
const SPAN_1 = 32;
const LOW_2 = 48;
const SPAN_2 = 64;
const LOW_3 = 80;
const SPAN_3 = 96;
const INVERT = 112;
const RULE_BYTES = 128;

function within(bytes: v128, low: v128, span: v128): v128 {
  const offset = i8x16.sub(bytes, low);
  return i8x16.eq(i8x16.min_u(offset, span), offset);
}

function withinWide(words: v128, low: v128, span: v128): v128 {
  const offset = i16x8.sub(words, low);
  return i16x8.eq(i16x8.min_u(offset, span), offset);
}

/** Adding 2²³ leaves a float's nearest whole number in its low bits, which is far cheaper than a conversion. */
function roundedQuotient(dividend: v128, divisor: v128): v128 {
  const magic = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(f32x4.div(f32x4.convert_i32x4_s(dividend), f32x4.convert_i32x4_s(divisor)), magic), magic);
}

/** Floor plus ceiling of eight quotients. That code compares with twice a whole number as the quotient does with it. */
function codesOf(dividends: v128, divisors: v128): v128 {
  const nearest = i16x8.narrow_i32x4_s(
    roundedQuotient(i32x4.extend_low_i16x8_u(dividends), i32x4.extend_low_i16x8_u(divisors)),
    roundedQuotient(i32x4.extend_high_i16x8_u(dividends), i32x4.extend_high_i16x8_u(divisors)),
  );
  const product = i16x8.mul(nearest, divisors);
  const side = i16x8.sub(i16x8.gt_s(product, dividends), i16x8.gt_s(dividends, product));
  return i16x8.add(i16x8.add(nearest, nearest), side);
}

/** The codes of `scale` × part ÷ whole, which fit a byte. 0 ÷ 0 is 0. */
function codesOfShares(parts: v128, wholes: v128, scale: i16): v128 {
  const divisors = i8x16.max_u(wholes, i8x16.splat(1));
  return i8x16.narrow_i16x8_u(
    codesOf(i16x8.mul(i16x8.extend_low_i8x16_u(parts), i16x8.splat(scale)), i16x8.extend_low_i8x16_u(divisors)),
    codesOf(i16x8.mul(i16x8.extend_high_i8x16_u(parts), i16x8.splat(scale)), i16x8.extend_high_i8x16_u(divisors)),
  );
}

/** The earlier color wins, and its slot is the lower one: so slots are held as 256 − slot, and the largest is kept. */
function claim(slots: v128, rule: usize, taken: v128): v128 {
  return i8x16.max_u(slots, v128.and(taken, v128.load(rule, SLOT)));
}

function claimByRgb(red: v128, green: v128, blue: v128, first: usize, end: usize): v128 {
  let slots = i8x16.splat(0);
  for (let rule = first; rule < end; rule += RULE_BYTES) {
    const byRed = within(red, v128.load(rule, LOW_1), v128.load(rule, SPAN_1));
    const byGreen = within(green, v128.load(rule, LOW_2), v128.load(rule, SPAN_2));
    const byBlue = within(blue, v128.load(rule, LOW_3), v128.load(rule, SPAN_3));
    slots = claim(slots, rule, v128.and(byRed, v128.and(byGreen, byBlue)));
  }
  return slots;
}

function claimByHue(
  claimed: v128,
  red: v128,
  green: v128,
  blue: v128,
  leastChromas: v128,
  first: usize,
  end: usize,
): v128 {
  const max = i8x16.max_u(red, i8x16.max_u(green, blue));
  const min = i8x16.min_u(red, i8x16.min_u(green, blue));
  const chroma = i8x16.sub(max, min);
  // Most of a picture is too dull for any color.
  if (!v128.any_true(i8x16.ge_u(chroma, i8x16.swizzle(leastChromas, i8x16.shr_u(max, 4))))) return claimed;

  // A hue lies up to 60° before or after that of the strongest channel.
  const middle = i8x16.sub(i8x16.sub(i8x16.add(red, i8x16.add(green, blue)), max), min);
  const turn = codesOfShares(i8x16.sub(middle, min), chroma, 60);
  const isRed = i8x16.eq(max, red);
  const isGreen = v128.andnot(i8x16.eq(max, green), isRed);
  const next = v128.bitselect(green, v128.bitselect(blue, red, isGreen), isRed);
  const isAfter = i8x16.eq(next, middle);
  const thirdOfRed = v128.andnot(i8x16.splat(3), isAfter);
  const thirds = v128.bitselect(thirdOfRed, i8x16.add(i8x16.splat(2), isGreen), isRed);
  const signedTurn = v128.bitselect(turn, i8x16.neg(turn), isAfter);
  const third = i16x8.splat(240);
  const lowHues = i16x8.add(i16x8.mul(i16x8.extend_low_i8x16_u(thirds), third), i16x8.extend_low_i8x16_s(signedTurn));
  const highHues = i16x8.add(
    i16x8.mul(i16x8.extend_high_i8x16_u(thirds), third),
    i16x8.extend_high_i8x16_s(signedTurn),
  );
  const saturation = codesOfShares(chroma, max, 100);

  let slots = claimed;
  for (let rule = first; rule < end; rule += RULE_BYTES) {
    const low = v128.load(rule, LOW_1);
    const span = v128.load(rule, SPAN_1);
    const inSpan = i8x16.narrow_i16x8_s(withinWide(lowHues, low, span), withinWide(highHues, low, span));
    const byHue = v128.xor(inSpan, v128.load(rule, INVERT));
    const bySaturation = within(saturation, v128.load(rule, LOW_2), v128.load(rule, SPAN_2));
    const byValue = within(max, v128.load(rule, LOW_3), v128.load(rule, SPAN_3));
    slots = claim(slots, rule, v128.and(byHue, v128.and(bySaturation, byValue)));
  }
  return slots;
}

/** Writes start × 16 + slot at `next` wherever the slot changes, and returns where to go on. */
function noteChanges(slots: v128, before: v128, x: i32, width: i32, scratch: usize, next: usize): usize {
  const shifted = i8x16.shuffle(before, slots, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  let changes = i8x16.bitmask(i8x16.eq(slots, shifted)) ^ 0xffff;
  if (changes === 0) return next;
  if (width - x < GROUP) changes &= (1 << (width - x)) - 1;
  v128.store(scratch, slots);
  for (; changes !== 0; changes &= changes - 1, next += 4) {
    const lane = ctz(changes);
    store<i32>(next, ((x + lane) << 4) | load<u8>(scratch + lane));
  }
  return next;
}

/**
 * `rules` is the table of least chromas, then the RGB rules, then the hue rules, in the order of their slots.
 * `runs` has 16 bytes of scratch, and then gets the changes of slot, which is 0 before the row. Returns their number.
 * Reads up to a group past the row's end.
 */
export function readRuns(
  pixels: usize,
  width: i32,
  channels: i32,
  rules: usize,
  rgbCount: i32,
  hueCount: i32,
  runs: usize,
): i32 {
  const leastChromas = v128.load(rules);
  const rgbRules = rules + GROUP;
  const hueRules = rgbRules + rgbCount * RULE_BYTES;
  const rulesEnd = hueRules + hueCount * RULE_BYTES;
  // Sorts four pixels by channel.
  const order =
    channels === 3
      ? i8x16(0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11, 0, 0, 0, 0)
      : i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
  const quarter = 4 * channels;
  let next = runs + GROUP;
  let before = i8x16.splat(0);
  for (let x = 0, at = pixels; x < width; x += GROUP, at += 4 * quarter) {
    const a = i8x16.swizzle(v128.load(at), order);
    const b = i8x16.swizzle(v128.load(at + quarter), order);
    const c = i8x16.swizzle(v128.load(at + 2 * quarter), order);
    const d = i8x16.swizzle(v128.load(at + 3 * quarter), order);
    const redGreenAb = i32x4.shuffle(a, b, 0, 4, 1, 5);
    const redGreenCd = i32x4.shuffle(c, d, 0, 4, 1, 5);
    const blueAlphaAb = i32x4.shuffle(a, b, 2, 6, 3, 7);
    const blueAlphaCd = i32x4.shuffle(c, d, 2, 6, 3, 7);
    const red = i64x2.shuffle(redGreenAb, redGreenCd, 0, 2);
    const green = i64x2.shuffle(redGreenAb, redGreenCd, 1, 3);
    const blue = i64x2.shuffle(blueAlphaAb, blueAlphaCd, 0, 2);

    let slots = claimByRgb(red, green, blue, rgbRules, hueRules);
    if (hueCount > 0) slots = claimByHue(slots, red, green, blue, leastChromas, hueRules, rulesEnd);
    // Alpha from 128 is opaque.
    if (channels === 4)
      slots = v128.and(slots, i8x16.lt_s(i64x2.shuffle(blueAlphaAb, blueAlphaCd, 1, 3), i8x16.splat(0)));

    slots = i8x16.neg(slots);
    next = noteChanges(slots, before, x, width, runs, next);
    before = slots;
  }
  return i32(next - runs - GROUP) >> 2;
}

/** The same for a row of a step map, of which the codes below their slot's limit count. */
export function readStepRuns(codes: usize, width: i32, rules: usize, runs: usize): i32 {
  const limits = v128.load(rules);
  let next = runs + GROUP;
  let before = i8x16.splat(0);
  for (let x = 0; x < width; x += GROUP) {
    const group = v128.load(codes + x);
    const all = v128.and(group, i8x16.splat(15));
    const slots = v128.and(all, i8x16.lt_u(group, i8x16.swizzle(limits, all)));
    next = noteChanges(slots, before, x, width, runs, next);
    before = slots;
  }
  return i32(next - runs - GROUP) >> 2;
}

/** Gives each pixel the code of its cell, as `cellAt` in src/vision/color/step-table.ts numbers them. Tells whether any is 0. */
export function lookUp(pixels: usize, count: i32, channels: i32, table: usize, codes: usize): bool {
  const order =
    channels === 3
      ? i8x16(0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1)
      : i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const opaque = i32x4.splat(channels === 3 ? -1 : 0);
  for (let index = 0, at = pixels; index < count; index += 4, at += 4 * channels) {
    const four = i8x16.swizzle(v128.load(at), order);
    const red = v128.and(i32x4.shr_u(four, 2), i32x4.splat(0x3f));
    const green = v128.and(i32x4.shr_u(four, 4), i32x4.splat(0xfc0));
    const blue = v128.and(i32x4.shr_u(four, 6), i32x4.splat(0x3f000));
    const isSeen = v128.or(opaque, i32x4.shr_s(four, 31));
    const cells = v128.bitselect(v128.or(red, v128.or(green, blue)), i32x4.splat(1 << 18), isSeen);
    store<u8>(codes + index, load<u8>(table + i32x4.extract_lane(cells, 0)), 0);
    store<u8>(codes + index, load<u8>(table + i32x4.extract_lane(cells, 1)), 1);
    store<u8>(codes + index, load<u8>(table + i32x4.extract_lane(cells, 2)), 2);
    store<u8>(codes + index, load<u8>(table + i32x4.extract_lane(cells, 3)), 3);
  }
  for (let index = 0; index < count; index += GROUP) if (!i8x16.all_true(v128.load(codes + index))) return true;
  return false;
}
