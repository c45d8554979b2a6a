import { type Box, clamp } from "../../base/geometry";
import type { Picture } from "../pixels/picture";

/** A spot is known by the mean colors of so many cells across and down. */
export const CELLS = 8;
// It is looked for in steps of a third of a cell, up to a quarter of its size away, and up to 2% of the picture's width.
const STEPS_PER_CELL = 3;
const MARGIN = { steps: 6, share: 0.02 };
const SIDE = CELLS * STEPS_PER_CELL + 2 * MARGIN.steps;

/** A spot and what lies around it, on a fine grid. */
export interface Patch {
  /** For each place, the sums of red, green and blue over a cell that starts there. */
  sums: Uint16Array;
  /** In steps: how far the spot may have shifted. */
  reach: { x: number; y: number };
}

/** `area` is in fractions of the picture. */
export function patchOf({ width, height, channels, data }: Picture, area: Box): Patch {
  const placesOf = (start: number, length: number, side: number, stride: number): Int32Array =>
    new Int32Array(2 * SIDE).map((_, half) => {
      const share = ((half + 0.5) / 2 - MARGIN.steps) / (CELLS * STEPS_PER_CELL);
      return stride * clamp(Math.floor(side * (start + share * length)), 0, side - 1);
    });
  const columns = placesOf(area.x, area.width, width, channels);
  const rows = placesOf(area.y, area.height, height, channels * width);
  const sums = new Uint16Array(3 * SIDE * SIDE);
  for (let y = 0; y < 2 * SIDE; y++)
    for (let x = 0; x < 2 * SIDE; x++)
      for (let channel = 0; channel < 3; channel++)
        sums[3 * ((y >> 1) * SIDE + (x >> 1)) + channel]! += data[rows[y]! + columns[x]! + channel]!;
  for (const next of [3, 3 * SIDE])
    for (let at = 0; at + 2 * next < sums.length; at++) sums[at]! += sums[at + next]! + sums[at + 2 * next]!;
  const reachOf = (pixels: number): number =>
    clamp(Math.round((MARGIN.share * width * CELLS * STEPS_PER_CELL) / pixels), 1, MARGIN.steps);
  return { sums, reach: { x: reachOf(area.width * width), y: reachOf(area.height * height) } };
}

/** The spot's cells as RGB bytes, shifted by so many steps. */
export function cellsOf({ sums }: Patch, right = 0, down = 0): Uint8Array {
  const cells = new Uint8Array(3 * CELLS * CELLS);
  for (let cell = 0; cell < CELLS * CELLS; cell++) {
    const x = MARGIN.steps + right + STEPS_PER_CELL * (cell % CELLS);
    const y = MARGIN.steps + down + STEPS_PER_CELL * Math.floor(cell / CELLS);
    for (let channel = 0; channel < 3; channel++)
      cells[3 * cell + channel] = sums[3 * (y * SIDE + x) + channel]! / (2 * STEPS_PER_CELL) ** 2 + 0.5;
  }
  return cells;
}
