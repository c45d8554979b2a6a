import { neighborsOf } from "./depth-map";

/** Where two hills of a depth map meet: the cells of their peaks, and the depth of the highest way between them. */
export interface Pass {
  higher: number;
  lower: number;
  depth: number;
}

/** Follows a cell's links uphill, and links it straight to the peak that they end at. */
function peakOf(links: Int32Array, cell: number): number {
  while (links[cell] !== links[links[cell]!]) links[cell] = links[links[cell]!]!;
  return links[cell]!;
}

function settled(links: Int32Array): Int32Array {
  for (let cell = 0; cell < links.length; cell++) peakOf(links, cell);
  return links;
}

/** For each cell, the peak that its steepest way up ends at. 0 for an empty one. */
function peaksOf(depths: Float32Array, columns: number): Int32Array {
  const neighbors = neighborsOf(columns);
  const peaks = new Int32Array(depths.length);
  for (let cell = 0; cell < depths.length; cell++) {
    if (depths[cell] === 0) continue;
    let uphill = cell;
    let steepest = 0;
    for (let way = 0; way < neighbors.length; way++) {
      const other = cell + neighbors[way]!;
      const slope = (depths[other]! - depths[cell]!) * (way < 4 ? 1 : Math.SQRT1_2);
      if (slope <= steepest) continue;
      steepest = slope;
      uphill = other;
    }
    peaks[cell] = uphill;
  }
  return settled(peaks);
}

function passesOf(depths: Float32Array, columns: number, peaks: Int32Array): [depth: number, a: number, b: number][] {
  const highest = new Map<number, number>();
  const onward = [1, columns - 1, columns, columns + 1];
  for (let cell = 0; cell < depths.length; cell++) {
    const peak = peaks[cell]!;
    for (let way = 0; peak > 0 && way < onward.length; way++) {
      const other = cell + onward[way]!;
      if (peaks[other] === peak || peaks[other] === 0) continue;
      const pair = peak * depths.length + peaks[other]!;
      highest.set(pair, Math.max(highest.get(pair) ?? 0, Math.min(depths[cell]!, depths[other]!)));
    }
  }
  return Array.from(highest, ([pair, depth]) => [depth, Math.floor(pair / depths.length), pair % depths.length]);
}

/** Gives each cell the peak of its hill, or 0. From the highest pass down, two hills become one unless it `separates` them. */
export function watershed(depths: Float32Array, columns: number, separates: (pass: Pass) => boolean): Int32Array {
  const peaks = peaksOf(depths, columns);
  for (const [depth, from, to] of passesOf(depths, columns, peaks).sort((a, b) => b[0] - a[0])) {
    const [one, other] = [peakOf(peaks, from), peakOf(peaks, to)];
    const [higher, lower] = depths[other]! > depths[one]! ? [other, one] : [one, other];
    if (higher !== lower && !separates({ higher, lower, depth })) peaks[lower] = higher;
  }
  return settled(peaks);
}
