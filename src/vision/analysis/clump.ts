import { areaOf, clamp } from "../../base/geometry";
import { between, distanceBetween } from "../../base/points";
import { least } from "../../base/statistics";
import { type Picture, pixelAt, type Rgb } from "../pixels/picture";
import { meanOf } from "../pixels/samples";
import { runsOf } from "../scanner/blob-scanner";
import { Component } from "../scanner/component";
import type { Layer, Run } from "../scanner/runs";
import { depthsOf, type Grid, gridOf, holesOf } from "./depth-map";
import { type Pass, watershed } from "./watershed";

// The grid has this many cells to an object's radius. More tell shallower necks, and take longer.
const CELLS_PER_RADIUS = 14;
const MOST_CELLS = 20_000;
const MOST_PARTS = 256;
// In widths of the narrower object: a neck below `clear` parts two objects, and one below `shallow` does if there is a
// `notch` or an edge between them. Higher parts objects that overlap further, and cuts more dented ones in two.
const NECK = { clear: 0.88, shallow: 1, notch: 0.6 };
// In cells: how far a depth may be off.
const GRAIN = 0.45;
// At an edge between two objects, the brightness steps by this share. In nearer or smaller objects (in pixels), a
// highlight or blur does that too.
const EDGE = { step: 0.04, radiiApart: 0.7, leastRadius: 10 };
// A thinner lobe is a stalk, a shadow or a reflection: beside its neighbor, and in cells.
const THINNEST = { share: 0.5, cells: 2.5 };
// A hole within so many levels of the piece's surroundings shows the ground, unless it is as bright as a highlight.
const GROUND = { levels: 16, brightest: 240 };
// In radii of one object: a piece that is thicker than this has had the gaps of a pile filled in.
const THICKEST = 1.6;
// As a share of the distance at which they would touch: no object lies this near to three others.
const CROWDED = 0.8;

function pixelOf(picture: Picture, { left, top, step }: Grid, column: number, row: number): Rgb {
  const x = clamp(Math.round(left + column * step), 0, picture.width - 1);
  return pixelAt(picture, x, clamp(Math.round(top + row * step), 0, picture.height - 1));
}

const placeOf = (cell: number, { columns }: Grid): [number, number] => [cell % columns, Math.floor(cell / columns)];
const brightnessOf = (pixel: Rgb): number => pixel[0] + pixel[1] + pixel[2];

/** Highlights and printed marks would make false passes, so holes are filled: all, or in a pile only the bright ones. Undefined if it has none. */
function solidDepthsOf(picture: Picture, runs: readonly Run[], grid: Grid, radius: number): Float32Array | undefined {
  const colorOf = (hole: number[]): Rgb => pixelOf(picture, grid, ...placeOf(hole[hole.length >> 1]!, grid));
  const ground = colorOf([0]);
  const isGround = (pixel: Rgb): boolean =>
    Math.min(...pixel) < GROUND.brightest &&
    pixel.every((value, channel) => Math.abs(value - ground[channel]!) <= GROUND.levels);
  const holes = holesOf(grid).filter((hole) => !isGround(colorOf(hole)));
  if (holes.length === 0) return undefined;
  const own = brightnessOf(meanOf(runs.map(([y, start, end]) => pixelAt(picture, (start + end) >> 1, y))));
  const isBright = (hole: number[]): boolean => brightnessOf(colorOf(hole)) > own;
  const withFilled = (filled: readonly number[][]): Grid => {
    const cells = grid.cells.slice();
    for (const hole of filled) for (const cell of hole) cells[cell] = 1;
    return { ...grid, cells };
  };
  for (const filled of [holes, holes.filter(isBright), []]) {
    const depths = depthsOf(withFilled(filled), (THICKEST * radius) / grid.step);
    if (depths.length > 0) return depths;
  }
  return depthsOf(withFilled(holes));
}

/** On the straight way. Where three objects touch, the pass goes round by their middle. */
function leastDepthBetween(depths: Float32Array, grid: Grid, { higher, lower }: Pass): number {
  const [from, to] = [placeOf(higher, grid), placeOf(lower, grid)];
  const depthAt = (share: number): number => {
    const [column, row] = between(from, to, share);
    return depths[Math.round(row) * grid.columns + Math.round(column)]!;
  };
  return Math.min(...[0.4, 0.45, 0.5, 0.55, 0.6].map(depthAt));
}

/** The sharpest step in brightness between two peaks, on the smoothest of three lanes: a mark does not cross them all. */
function edgeBetween(picture: Picture, grid: Grid, { higher, lower }: Pass, width: number): number {
  const [[x, y], [toX, toY]] = [placeOf(higher, grid), placeOf(lower, grid)];
  const length = Math.hypot(toX - x, toY - y);
  const [across, down] = [(toX - x) / length, (toY - y) / length];
  const edges = [-width / 2, 0, width / 2].map((lane) => {
    const at = (along: number): number =>
      brightnessOf(pixelOf(picture, grid, x + along * across - lane * down, y + along * down + lane * across));
    let sharpest = 0;
    for (let along = -1; along <= length; along += 0.5) {
      const [before, after] = [at(along), at(along + 1)];
      sharpest = Math.max(sharpest, Math.abs(after - before) / (Math.max(before, after) + 1));
    }
    return sharpest;
  });
  return Math.min(...edges);
}

/** Deals the runs out to the hills. A pixel whose cell is empty, as at a rim, goes with a neighbor. */
function runsByHill(runs: readonly Run[], { left, top, step, columns }: Grid, peaks: Int32Array): Run[][] {
  const hills = new Map<number, Run[]>();
  const hillAt = (cell: number): number =>
    peaks[cell] || peaks[cell + 1] || peaks[cell - 1] || peaks[cell + columns] || peaks[cell - columns] || 0;
  const add = (peak: number, run: Run): void => {
    if (peak && !hills.get(peak)?.push(run)) hills.set(peak, [run]);
  };
  for (const [y, start, end] of runs) {
    const row = Math.round((y - top) / step) * columns;
    let [from, peak] = [start, 0];
    for (let column = Math.round((start - left) / step); left + (column - 0.5) * step <= end - 1; column++) {
      const next = hillAt(row + column) || peak;
      const border = Math.ceil(left + (column - 0.5) * step);
      if (peak && next !== peak && border > from) {
        add(peak, [y, from, border]);
        from = border;
      }
      peak = next;
    }
    add(peak, [y, from, end]);
  }
  return [...hills.values()];
}

/** Between three objects that touch lies a hill of their shadows and reflections. Its cells go to the nearest of them. */
function dissolveGaps(peaks: Int32Array, depths: Float32Array, grid: Grid): void {
  const all: number[] = [];
  for (let cell = 1; cell < peaks.length; cell++) if (peaks[cell] === cell) all.push(cell);
  const apart = (a: number, b: number): number => distanceBetween(placeOf(a, grid), placeOf(b, grid));
  const around = (peak: number): number[] =>
    all.filter((other) => other !== peak && apart(peak, other) < CROWDED * (depths[peak]! + depths[other]!));
  const gaps = all.length > MOST_PARTS ? [] : all.filter((peak) => around(peak).length >= 3);
  for (const gap of gaps) {
    const objects = around(gap).filter((peak) => !gaps.includes(peak));
    for (let cell = peaks.indexOf(gap); cell >= 0 && objects.length > 0; cell = peaks.indexOf(gap, cell + 1))
      peaks[cell] = least(objects, (peak) => apart(cell, peak))!;
  }
}

/** What is known of the objects in a clump, in the layer's pixels. */
interface Expected {
  radius: number;
  /** A piece with a larger radius is no clump of them. */
  thickest: number;
  /** How many of the camera's pixels each of the layer's stands for, along a row. */
  stride: number;
}

/** The objects that a piece consists of, parted at its necks. A lone object gives none. */
export function partsOfClump(layer: Layer, piece: Component, { radius, thickest, stride }: Expected): Component[] {
  const { picture } = layer;
  const step = Math.max(Math.round(radius / CELLS_PER_RADIUS), Math.ceil(Math.sqrt(areaOf(piece.box) / MOST_CELLS)));
  const runs = runsOf(layer, piece);
  const grid = gridOf(runs, piece.box, step);
  const bare = depthsOf(grid, thickest / step);
  if (bare.length === 0) return [];
  const depths = solidDepthsOf(picture, runs, grid, radius) ?? bare;
  const peaks = watershed(depths, grid.columns, (pass) => {
    const thinner = depths[pass.lower]!;
    if (thinner < Math.max(THINNEST.cells, THINNEST.share * depths[pass.higher]!)) return false;
    const neck = (pass.depth + GRAIN) / thinner;
    if (neck < NECK.clear) return true;
    const apart = distanceBetween(placeOf(pass.higher, grid), placeOf(pass.lower, grid)) / depths[pass.higher]!;
    if (neck >= NECK.shallow || apart < EDGE.radiiApart) return false;
    if (leastDepthBetween(depths, grid, pass) < NECK.notch * thinner) return true;
    return thinner * step * stride >= EDGE.leastRadius && edgeBetween(picture, grid, pass, thinner) > EDGE.step;
  });
  dissolveGaps(peaks, depths, grid);
  const hills = runsByHill(runs, grid, peaks);
  return hills.length > 1 && hills.length <= MOST_PARTS ? hills.map((own) => Component.of(piece.slot, own)) : [];
}
