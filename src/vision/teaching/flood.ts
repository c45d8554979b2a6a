import { areaOf, type Box, contains } from "../../base/geometry";
import type { Work } from "../../base/work";
import { isTransparent, type Picture, pixelAt, type Rgb } from "../pixels/picture";
import type { Sample } from "../pixels/samples";
import { gaugeOf } from "../pixels/tone";
import { Component } from "../scanner/component";

/** The patch that a flood covers at one tolerance. Areas are in the picture's pixels. */
export interface Extent {
  area: number;
  box: Box;
  mean: Rgb;
  shape: Component["shape"];
  /** The share of the picture's edge that it reaches. */
  edgeShare: number;
  /** The share of the region that it covers. */
  regionShare: number;
}

export interface Flood {
  /** By tolerance, `LEVELS_PER_UNIT` for each unit of the seed's gauge. */
  extents: Extent[];
  /** Up to `most` of an extent's pixels. */
  pixelsOf(extent: Extent, most: number): Rgb[];
}

export const LEVELS_PER_UNIT = 8;

// A flood minds light more than a match does. Higher takes an object's shaded side, and then a dark ground of its hue.
const LIGHT_LEEWAY = 0.75;
// A larger picture is flooded at a wider spacing.
const MOST_CELLS = 400_000;
const CELLS_PER_STEP = 10_000;
// All pixels of the region that are this like the seed start the flood, so that it crosses an object's stripes.
const SOURCE_LEVEL = 0.7 * LEVELS_PER_UNIT;

/** Floods outward from a seed, always into the neighbor that is most like it, up to the level `top`. */
export function* flood(picture: Picture, seed: Sample, region: Box, top: number): Work<Flood> {
  const { data, width, height, channels } = picture;
  const step = Math.max(1, Math.round(Math.sqrt(areaOf(picture) / MOST_CELLS)));
  const [columns, rows] = [Math.ceil(width / step), Math.ceil(height / step)];
  const gauge = gaugeOf(seed.pixel, LIGHT_LEEWAY);
  const queues = Array.from({ length: top + 1 }, (): number[] => []);
  const isQueued = new Uint8Array(columns * rows);
  const order = new Int32Array(columns * rows);
  const levelAt = (column: number, row: number): number => {
    const at = (row * width + column) * step * channels;
    return isTransparent(picture, at)
      ? top + 1
      : Math.floor(LEVELS_PER_UNIT * gauge(data[at]!, data[at + 1]!, data[at + 2]!));
  };
  const offer = (column: number, row: number, level: number): void => {
    const cell = row * columns + column;
    if (column < 0 || row < 0 || column >= columns || row >= rows || isQueued[cell]) return;
    isQueued[cell] = 1;
    queues[Math.max(level, levelAt(column, row))]?.push(cell);
  };

  offer(Math.floor(seed.x / step), Math.floor(seed.y / step), 0);
  for (let row = Math.ceil(region.y / step); row * step < region.y + region.height; row++) {
    for (let column = Math.ceil(region.x / step); column * step < region.x + region.width; column++) {
      if (levelAt(column, row) < SOURCE_LEVEL) offer(column, row, 0);
    }
    yield;
  }

  const extents: Extent[] = [];
  let [count, onEdge, inRegion, left, right, upper, lower] = [0, 0, 0, columns, 0, rows, 0];
  const moments = new Component(0, 0, 0);
  let [red, green, blue] = [0, 0, 0];
  for (const [level, queue] of queues.entries()) {
    for (let cell = queue.pop(); cell !== undefined; cell = queue.pop()) {
      const row = Math.floor(cell / columns);
      const column = cell - row * columns;
      const at = (row * width + column) * step * channels;
      order[count++] = cell;
      moments.addRun(column, column + 1, row);
      red += data[at]!;
      green += data[at + 1]!;
      blue += data[at + 2]!;
      left = Math.min(left, column);
      right = Math.max(right, column);
      upper = Math.min(upper, row);
      lower = Math.max(lower, row);
      if (column === 0 || row === 0 || column === columns - 1 || row === rows - 1) onEdge++;
      if (contains(region, column * step, row * step)) inRegion++;
      offer(column - 1, row, level);
      offer(column + 1, row, level);
      offer(column, row - 1, level);
      offer(column, row + 1, level);
      if (count % CELLS_PER_STEP === 0) yield;
    }
    extents.push({
      area: count * step * step,
      box: { x: left * step, y: upper * step, width: (right - left + 1) * step, height: (lower - upper + 1) * step },
      mean: count > 0 ? [Math.round(red / count), Math.round(green / count), Math.round(blue / count)] : seed.pixel,
      shape: moments.shape,
      edgeShare: onEdge / (2 * (columns + rows)),
      regionShare: (inRegion * step * step) / areaOf(region),
    });
  }

  const pixelsOf = ({ area }: Extent, most: number): Rgb[] => {
    const cells = area / (step * step);
    const length = Math.min(cells, most);
    return Array.from({ length }, (_, index) => {
      const cell = order[Math.floor(((index + 0.5) * cells) / length)]!;
      return pixelAt(picture, (cell % columns) * step, Math.floor(cell / columns) * step);
    });
  };
  return { extents, pixelsOf };
}
