import { entryOf } from "./huffman";
import { BLOCK, paint4, paint8, paintFlat } from "./idct";
import { PLANES, Plane } from "./plane";

/** Where in the transposed block each coefficient of the zigzag order lies, in bytes. */
export const PLACES = memory.data(64);
for (let diagonal = 0, index = 0; diagonal < 15; diagonal++) {
  for (let step = max(0, diagonal - 7); step <= min(diagonal, 7); step++) {
    const across = diagonal % 2 === 0 ? step : diagonal - step;
    store<u8>(PLACES + index++, 4 * (8 * across + diagonal - across));
  }
}

// The first four diagonals.
const SMOOTH_COEFFICIENTS = 10;
const MARKER = 0xff;
const FIRST_RESTART = 0xd0;

let input: usize = 0;
let inputEnd: usize = 0;
// The interval's bytes run downward from here, so that a little-endian load has the first bit on top.
let top: usize = 0;
let bitsRead: usize = 0;
let bitCount: usize = 0;
let interval = 0;
let mcusLeft = 0;
let restarts = 0;

/** `room` ends a free space of the scan's size and 4 kB. */
export function startScan(start: usize, end: usize, room: usize, mcusPerInterval: i32): void {
  input = start;
  inputEnd = end;
  top = room;
  interval = mcusPerInterval;
  mcusLeft = restarts = 0;
  memory.fill(BLOCK, 0, 4 * 64);
}

/** Takes the bytes up to the next marker, without the zero that follows each 0xff. */
function loadInterval(): bool {
  if (restarts > 0) {
    if (input + 2 > inputEnd || load<u8>(input, 1) !== FIRST_RESTART + ((restarts - 1) & 7)) return false;
    input += 2;
  }
  let from = input;
  let to = top;
  for (const end = inputEnd; from < end; from++) {
    // Sixteen at a time, where none of them is special.
    for (; from + 17 <= end; from += 16) {
      const bytes = v128.load(from);
      if (v128.any_true(i8x16.eq(bytes, i8x16.splat(-1)))) break;
      to -= 16;
      v128.store(to, i8x16.swizzle(bytes, i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)));
    }
    const byte = load<u8>(from);
    if (byte === MARKER) {
      if (from + 1 === end || load<u8>(from, 1) !== 0) break;
      from++;
    }
    store<u8>(--to, byte);
  }
  input = from;
  bitsRead = 0;
  bitCount = 8 * (top - to);
  mcusLeft = interval;
  restarts++;
  for (let index = 0; index < 3; index++) PLANES[index].dc = 0;
  return true;
}

/** At least 57 bits, from `position` on. */
function bitsAt(first: usize, position: usize): u64 {
  return load<u64>(first - (position >> 3)) << (position & 7);
}

/** The number in the top `size` bits, of which there is at least one. A leading 0 makes it negative. */
function numberOf(bits: u64, size: i32): i32 {
  return i32(bits >> (64 - size)) - (((1 << size) - 1) & ~i32(i64(bits) >> 63));
}

function decodeBlock(plane: Plane, to: usize): bool {
  const first = top - 8;
  const factors = plane.factors;
  const table = plane.acTable;
  const start = bitsAt(first, bitsRead);
  const dcEntry = entryOf(plane.dcTable, start);
  const dcSize = dcEntry & 0xff;
  if (dcEntry === 0 || dcSize > 11) return false;
  if (dcSize > 0) plane.dc += numberOf(start << (dcEntry >> 8), dcSize);
  store<f32>(BLOCK, f32(plane.dc) * load<f32>(factors));

  let position = bitsRead + (dcEntry >> 8) + dcSize;
  let index = 1;
  while (index < 64) {
    const bits = bitsAt(first, position);
    const entry = entryOf(table, bits);
    const size = entry & 15;
    const zeros = (entry >> 4) & 15;
    position += (entry >> 8) + size;
    if (size === 0 && zeros < 15) {
      if (entry === 0) return false;
      break;
    }
    index += zeros;
    if (index > 63) return false;
    if (size > 0) {
      const coefficient = f32(numberOf(bits << (entry >> 8), size)) * load<f32>(factors + 4 * index);
      store<f32>(BLOCK + load<u8>(PLACES + index), coefficient);
    }
    index++;
  }
  bitsRead = position;
  if (index === 1) paintFlat(to, plane.stride, plane.size);
  else if (plane.size === 4) paint4(to, plane.stride);
  else paint8(to, plane.stride, index <= SMOOTH_COEFFICIENTS);
  return position <= bitCount;
}

/** Decodes a row of MCUs into the planes. False if the scan is damaged or ends early. */
export function decodeMcus(row: usize, count: usize): bool {
  for (let column: usize = 0; column < count; column++, mcusLeft--) {
    if (mcusLeft === 0 && !loadInterval()) return false;
    for (let index = 0; index < 3; index++) {
      const plane = PLANES[index];
      for (let y = row * plane.down; y < (row + 1) * plane.down; y++) {
        for (let x = column * plane.across; x < (column + 1) * plane.across; x++) {
          if (!decodeBlock(plane, plane.samples + (y * plane.stride + x) * plane.size)) return false;
        }
      }
    }
  }
  return true;
}
