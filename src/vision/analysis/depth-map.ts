import type { Box } from "../../base/geometry";
import type { Run } from "../scanner/runs";

/** A piece on a grid of cells, with an empty cell all around it. */
export interface Grid {
  /** The pixel at the middle of cell 0, and the pixels from one cell to the next. */
  left: number;
  top: number;
  step: number;
  columns: number;
  /** 1 for the piece's cells. */
  cells: Uint8Array;
}

/** The steps from a cell to its eight neighbors, with the four straight ones first. */
export function neighborsOf(columns: number): number[] {
  return [-columns, -1, 1, columns, -columns - 1, -columns + 1, columns - 1, columns + 1];
}

type Mask = Pick<Grid, "cells" | "columns">;

export function gridOf(runs: readonly Run[], box: Box, step: number): Grid {
  const [left, top] = [box.x + (step >> 1) - step, box.y + (step >> 1) - step];
  const columns = Math.ceil(box.width / step) + 2;
  const cells = new Uint8Array(columns * (Math.ceil(box.height / step) + 2));
  for (const [y, start, end] of runs) {
    if ((y - top) % step !== 0) continue;
    const row = ((y - top) / step) * columns;
    cells.fill(1, row + Math.ceil((start - left) / step), row + Math.ceil((end - left) / step));
  }
  return { left, top, step, columns, cells: sealed(cells, columns) };
}

/** Fills cracks of one cell, as between a printed mark and the rim. */
function sealed(cells: Uint8Array, columns: number): Uint8Array {
  const closed = cells.slice();
  for (let cell = columns; cell < cells.length - columns; cell++)
    if ((cells[cell - 1] && cells[cell + 1]) || (cells[cell - columns] && cells[cell + columns])) closed[cell] = 1;
  return closed;
}

/** The cells of each patch that the piece encloses. */
export function holesOf({ cells, columns }: Mask): number[][] {
  const isSeen = cells.slice();
  const patches: number[][] = [];
  for (let first = 0; first >= 0; first = isSeen.indexOf(0, first)) {
    const patch: number[] = [];
    const visit = (cell: number): void => {
      if (isSeen[cell] !== 0) return;
      isSeen[cell] = 1;
      patch.push(cell);
    };
    visit(first);
    for (const cell of patch) {
      visit(cell - 1);
      visit(cell + 1);
      visit(cell - columns);
      visit(cell + columns);
    }
    patches.push(patch);
  }
  // The first is what lies around the piece.
  return patches.slice(1);
}

/** The Euclidean distance transform: for each cell, how many cells it is to the nearest empty one. It is empty if one is over `most`. */
export function depthsOf({ cells, columns }: Mask, most = Infinity): Float32Array {
  const across = new Int32Array(cells.length);
  for (let cell = 1; cell < cells.length; cell++) if (cells[cell]) across[cell] = across[cell - 1]! + 1;
  for (let cell = cells.length - 2; cell > 0; cell--) across[cell] = Math.min(across[cell]!, across[cell + 1]! + 1);
  const depths = new Float32Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] === 0) continue;
    let least = across[cell]! * across[cell]!;
    // The empty first and last rows end this within the grid.
    for (let rows = 1; rows * rows < least; rows++) {
      const nearer = Math.min(across[cell - rows * columns]!, across[cell + rows * columns]!);
      least = Math.min(least, rows * rows + nearer * nearer);
    }
    depths[cell] = Math.sqrt(least);
    if (depths[cell]! > most) return new Float32Array(0);
  }
  return depths;
}
