import { clamp } from "../../base/geometry";
import type { Point } from "../../base/points";
import { depthsOf, holesOf, neighborsOf } from "../analysis/depth-map";
import { contrastsOf, likenessOf, maskOf, type Sides, UNIT } from "./contrast";
import type { Tape } from "./tape";
import type { Thumbnail } from "./thumbnail";

// In cells. Smaller patches are specks, and smaller holes are glints.
const SMALLEST = { patch: 4, hole: 120 };
const SAMPLES = 32;

/** Where a thumbnail may show tape. Points count in its cells. A cell's index counts an empty one all around. */
export class TapeMap {
  readonly size: Thumbnail;
  readonly columns: number;
  /** For each cell, how many cells it is to the floor or the picture's edge. */
  readonly depths: Float32Array;
  /** The cells of each connected patch. */
  readonly patches: number[][] = [];
  private readonly likeness: Int16Array;
  private readonly contrasts: Int16Array;

  constructor(
    thumbnail: Thumbnail,
    readonly tape: Tape,
    sides: Sides,
  ) {
    this.size = thumbnail;
    this.columns = thumbnail.width + 2;
    this.likeness = likenessOf(thumbnail, tape);
    this.contrasts = contrastsOf(this.likeness, thumbnail, sides);
    const grid = { cells: maskOf(this.contrasts, thumbnail, tape), columns: this.columns };
    for (const hole of holesOf(grid)) if (hole.length < SMALLEST.hole) for (const cell of hole) grid.cells[cell] = 1;
    this.depths = depthsOf(grid);
    this.findPatches(grid.cells);
  }

  pointOf(cell: number): Point {
    return [(cell % this.columns) - 1, Math.floor(cell / this.columns) - 1];
  }

  pointsOf(cells: readonly number[]): Point[] {
    return cells.map((cell) => this.pointOf(cell));
  }

  /** A few points all over a patch. */
  samplesOf(patch: readonly number[]): Point[] {
    return this.pointsOf(patch.filter((_, index) => index % Math.ceil(patch.length / SAMPLES) === 0));
  }

  holds([x, y]: Point): boolean {
    return x >= -0.5 && y >= -0.5 && x < this.size.width - 0.5 && y < this.size.height - 0.5;
  }

  isOnEdge([x, y]: Point, margin = 1): boolean {
    return Math.min(x, y, this.size.width - 1 - x, this.size.height - 1 - y) <= margin;
  }

  depthAt(point: Point): number {
    return this.holds(point) ? this.depths[(Math.round(point[1]) + 1) * this.columns + Math.round(point[0]) + 1]! : 0;
  }

  contrastAt(point: Point): number {
    return this.contrasts[this.indexOf(point)]! / UNIT;
  }

  likenessAt(point: Point): number {
    return this.likeness[this.indexOf(point)]! / UNIT;
  }

  private indexOf([x, y]: Point): number {
    const { width, height } = this.size;
    return clamp(Math.round(y), 0, height - 1) * width + clamp(Math.round(x), 0, width - 1);
  }

  private findPatches(left: Uint8Array): void {
    const steps = neighborsOf(this.columns);
    for (let first = left.indexOf(1); first >= 0; first = left.indexOf(1, first)) {
      const patch = [first];
      left[first] = 0;
      for (const cell of patch) {
        for (const step of steps) {
          if (left[cell + step] === 0) continue;
          left[cell + step] = 0;
          patch.push(cell + step);
        }
      }
      if (patch.length >= SMALLEST.patch) this.patches.push(patch);
    }
  }
}
