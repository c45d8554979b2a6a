export const LEVEL_COUNT = 16;

/** A 4-bit sensor's reading of a channel. It never gives 0. */
export function levelOf(value: number): number {
  return Math.max(1, value >> 4);
}
