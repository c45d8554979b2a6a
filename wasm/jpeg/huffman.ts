// A table has an entry of length × 256 + symbol for each start of 10 bits, or 0 where the code is longer.
const FAST_BITS = 10;
// By length: the first code that is too large for it, and what to add to a code for its symbol's address.
const LIMITS = 2 << FAST_BITS;
const SYMBOLS = LIMITS + 4 * 17;
export const TABLE_BYTES = SYMBOLS + 4 * 17;

/** `definition` is 16 counts of codes by length, and then their symbols. False if there are more than fit. */
export function buildTable(table: usize, definition: usize): bool {
  memory.fill(table, 0, LIMITS);
  let symbol = definition + 16;
  for (let length = 1, code = 0; length <= 16; length++, code <<= 1) {
    const limit = code + load<u8>(definition + length - 1);
    if (limit > 1 << length) return false;
    store<i32>(table + 4 * length, limit, LIMITS);
    store<i32>(table + 4 * length, i32(symbol) - code, SYMBOLS);
    for (; code < limit; code++, symbol++) {
      if (length > FAST_BITS) continue;
      const entry = (length << 8) | load<u8>(symbol);
      const spare = FAST_BITS - length;
      for (let start = code << spare; start < (code + 1) << spare; start++) store<u16>(table + 2 * start, entry);
    }
  }
  return true;
}

function longEntry(table: usize, bits: u64): i32 {
  for (let length = FAST_BITS + 1; length <= 16; length++) {
    const code = i32(bits >> (64 - length));
    if (code < load<i32>(table + 4 * length, LIMITS))
      return (length << 8) | load<u8>(code + load<i32>(table + 4 * length, SYMBOLS));
  }
  return 0;
}

/** The entry for the code at the top of `bits`, or 0 if there is no such code. */
export function entryOf(table: usize, bits: u64): i32 {
  const entry = i32(load<u16>(table + 2 * usize(bits >> (64 - FAST_BITS))));
  return entry !== 0 ? entry : longEntry(table, bits);
}
