import type { Size } from "../../../base/geometry";
import { type Point, scaled } from "../../../base/points";
import { projectionOf, type Spot } from "../../../core/tracking/floor";

// The grid reaches as far again beyond the spots, in about this many cells between them.
const CELLS = 5;

/** A round number of the user's unit. */
export function gridStepOf(spots: readonly Spot[]): number {
  const extent = Math.max(...[0, 1].map((axis) => rangeAlong(spots, axis)).map(([low, high]) => high - low));
  const power = 10 ** Math.floor(Math.log10(extent / CELLS));
  return Number((power * ([1, 2, 5].find((factor) => factor * power >= extent / CELLS / 1.5) ?? 10)).toPrecision(1));
}

function rangeAlong(spots: readonly Spot[], axis: number): [number, number] {
  const values = spots.map(({ place }) => place[axis]!);
  return [Math.min(...values), Math.max(...values)];
}

/** The floor's squares as the camera should see them, in the pixels of `size`. */
export function gridOf(spots: readonly Spot[], size: Size): [Point, Point][] {
  const [toPicture, step] = [projectionOf(spots, "place"), gridStepOf(spots)];
  const [columns, rows] = [0, 1].map((axis) => {
    const first = Math.round((rangeAlong(spots, axis)[0] + rangeAlong(spots, axis)[1]) / 2 / step) - 2 * CELLS;
    return Array.from({ length: 4 * CELLS }, (_, index) => (first + index) * step);
  });
  return columns!.flatMap((x) =>
    rows!.flatMap((y) => {
      const corner = toPicture([x, y]);
      const neighbors = [toPicture([x + step, y]), toPicture([x, y + step])];
      return neighbors.flatMap((next): [Point, Point][] =>
        corner && next ? [[scaled(corner, size), scaled(next, size)]] : [],
      );
    }),
  );
}
