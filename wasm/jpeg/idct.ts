// The inverse cosine transform, four columns at a time. A block is 8 rows of 8 floats.
const ROW = 32;
const HALF = 16;

/** Filled by the caller, transposed and scaled. Painting it clears all but the DC coefficient. */
export const BLOCK = memory.data(8 * ROW, 16);
const ACROSS = memory.data(8 * ROW, 16);
const TURNED = memory.data(8 * ROW, 16);

// cos(n π / 16). Loading them costs less than making them.
const COSINES = memory.data(8 * 16, 16);
for (let n = 0; n < 8; n++) v128.store(COSINES + 16 * n, f32x4.splat(f32(Math.cos((n * Math.PI) / 16))));

function times(value: v128, n: usize): v128 {
  return f32x4.mul(value, v128.load(COSINES + 16 * n));
}

function transform4(from: usize, step: usize, to: usize): void {
  const flat = v128.load(from);
  const first = v128.load(from + step);
  const second = times(v128.load(from + 2 * step), 4);
  const third = v128.load(from + 3 * step);
  const outer = f32x4.add(times(first, 2), times(third, 6));
  const inner = f32x4.sub(times(first, 6), times(third, 2));
  v128.store(to, f32x4.add(f32x4.add(flat, second), outer));
  v128.store(to, f32x4.add(f32x4.sub(flat, second), inner), ROW);
  v128.store(to, f32x4.sub(f32x4.sub(flat, second), inner), 2 * ROW);
  v128.store(to, f32x4.sub(f32x4.add(flat, second), outer), 3 * ROW);
}

function mirror(to: usize, row: usize, odd: v128): void {
  const even = v128.load(to + row * ROW);
  v128.store(to + row * ROW, f32x4.add(even, odd));
  v128.store(to + (7 - row) * ROW, f32x4.sub(even, odd));
}

/** The even frequencies make the same wave in both halves, and the odd ones its opposite. */
function transform8(from: usize, to: usize): void {
  transform4(from, 2 * ROW, to);
  const a = v128.load(from, ROW);
  const b = v128.load(from, 3 * ROW);
  const c = v128.load(from, 5 * ROW);
  const d = v128.load(from, 7 * ROW);
  mirror(to, 0, f32x4.add(f32x4.add(times(a, 1), times(b, 3)), f32x4.add(times(c, 5), times(d, 7))));
  mirror(to, 1, f32x4.sub(f32x4.sub(times(a, 3), times(b, 7)), f32x4.add(times(c, 1), times(d, 5))));
  mirror(to, 2, f32x4.add(f32x4.sub(times(a, 5), times(b, 1)), f32x4.add(times(c, 7), times(d, 3))));
  mirror(to, 3, f32x4.add(f32x4.sub(times(a, 7), times(b, 5)), f32x4.sub(times(c, 3), times(d, 1))));
}

function transposeQuarter(from: usize, to: usize): void {
  const a = i32x4.shuffle(v128.load(from), v128.load(from, ROW), 0, 4, 1, 5);
  const b = i32x4.shuffle(v128.load(from), v128.load(from, ROW), 2, 6, 3, 7);
  const c = i32x4.shuffle(v128.load(from, 2 * ROW), v128.load(from, 3 * ROW), 0, 4, 1, 5);
  const d = i32x4.shuffle(v128.load(from, 2 * ROW), v128.load(from, 3 * ROW), 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(a, c, 0, 2));
  v128.store(to, i64x2.shuffle(a, c, 1, 3), ROW);
  v128.store(to, i64x2.shuffle(b, d, 0, 2), 2 * ROW);
  v128.store(to, i64x2.shuffle(b, d, 1, 3), 3 * ROW);
}

/** Adding 1.5 × 2²³ leaves the nearest whole number in a float's low bits. Samples are stored less 128. */
function samplesOf(left: v128, right: v128): v128 {
  const magic = f32x4.splat(12582912);
  const words = i16x8.narrow_i32x4_s(
    i32x4.sub(f32x4.add(left, magic), magic),
    i32x4.sub(f32x4.add(right, magic), magic),
  );
  return v128.xor(i8x16.narrow_i16x8_s(words, words), i8x16.splat(-128));
}

/** Clears half a block. */
function clear(at: usize): void {
  const zeros = i8x16.splat(0);
  v128.store(at, zeros, 0);
  v128.store(at, zeros, 16);
  v128.store(at, zeros, 32);
  v128.store(at, zeros, 48);
  v128.store(at, zeros, 64);
  v128.store(at, zeros, 80);
  v128.store(at, zeros, 96);
  v128.store(at, zeros, 112);
}

/** For a block that has only its DC coefficient. */
export function paintFlat(to: usize, stride: usize, size: usize): void {
  const dc = v128.load32_splat(BLOCK);
  const samples = samplesOf(dc, dc);
  if (size === 8) for (let row: usize = 0; row < 8; row++) v128.store64_lane(to + row * stride, samples, 0);
  else for (let row: usize = 0; row < 4; row++) v128.store32_lane(to + row * stride, samples, 0);
}

/** At half size, from the lower half of the frequencies. */
export function paint4(to: usize, stride: usize): void {
  transform4(BLOCK, ROW, ACROSS);
  transposeQuarter(ACROSS, TURNED);
  transform4(TURNED, ROW, ACROSS);
  for (let row: usize = 0; row < 4; row++) {
    const samples = v128.load(ACROSS + row * ROW);
    v128.store32_lane(to + row * stride, samplesOf(samples, samples), 0);
  }
  clear(BLOCK);
  clear(BLOCK + 4 * ROW);
}

function transformAcross(half: usize): void {
  transform8(BLOCK + half * HALF, ACROSS);
  transposeQuarter(ACROSS, TURNED + half * 4 * ROW);
  transposeQuarter(ACROSS + 4 * ROW, TURNED + half * 4 * ROW + HALF);
}

/** A smooth block has nothing in the upper half of the frequencies. */
export function paint8(to: usize, stride: usize, isSmooth: bool): void {
  transformAcross(0);
  if (isSmooth) clear(TURNED + 4 * ROW);
  else transformAcross(1);
  transform8(TURNED, ACROSS);
  transform8(TURNED + HALF, ACROSS + HALF);
  for (let row: usize = 0; row < 8; row++) {
    const at = ACROSS + row * ROW;
    v128.store64_lane(to + row * stride, samplesOf(v128.load(at), v128.load(at, HALF)), 0);
  }
  clear(BLOCK);
  clear(BLOCK + 4 * ROW);
}
