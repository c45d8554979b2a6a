/** The value below which `share` (0 to 1) of the values lie. NaN if there are none. */
export function quantileOf(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))] ?? Number.NaN;
}

export const medianOf = (values: readonly number[]): number => quantileOf(values, 0.5);

/** The first of the items that cost least. Undefined if there are none. */
export function least<T>(items: readonly T[], costOf: (item: T) => number): T | undefined {
  let [best, lowest] = [items[0], Infinity];
  for (const item of items) {
    const cost = costOf(item);
    if (cost >= lowest) continue;
    best = item;
    lowest = cost;
  }
  return best;
}
