import { invalid } from "../../base/errors";
import type { Size } from "../../base/geometry";
import { between, distanceBetween, edgesOf, FRACTION, type Point, readPoint, scaled, sideOf } from "../../base/points";
import { isUnset, readList } from "../../base/validate";

export const SHAPES = ["area", "line"] as const;
export const MOST_CORNERS = 64;

/** A zone's place, in fractions of the picture. */
export interface ZoneShape {
  shape: (typeof SHAPES)[number];
  points: readonly Point[];
}

const WHOLE_PICTURE: Point[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const NEXT_TO_NOTHING = 1e-6;
// In picture diagonals: a little over the 4 pixels by which the firmware's boxes tremble.
const MARGIN = 0.02;

/** How many pixels an object must be from a border for its side to be sure. */
export function marginOf({ width, height }: Size): number {
  return MARGIN * Math.hypot(width, height);
}

export function readPoints(shape: ZoneShape["shape"], value: unknown): Point[] {
  const list = isUnset(value) ? [] : readList(value, "points", "a list such as [[0.5, 0], [0.5, 1]]");
  if (list.length > MOST_CORNERS)
    throw invalid(`A zone has at most ${MOST_CORNERS} points, but there are ${list.length}. Remove some.`);
  const points = list.map((point, index) => readPoint(point, `Point ${index + 1}`, FRACTION));
  const [first] = points;
  if (shape === "line") {
    if (points.length !== 2) throw invalid(`A line needs 2 points, but it has ${points.length}. Draw its two ends.`);
    if (distanceBetween(first!, points[1]!) < NEXT_TO_NOTHING)
      throw invalid("The line has no length. Move its ends apart.");
    return points;
  }
  if (!first) return WHOLE_PICTURE;
  if (points.length < 3)
    throw invalid(
      `An area needs at least 3 points, but it has ${points.length}. Add corners, or remove all for the whole picture.`,
    );
  if (edgesOf(points).every((edge) => Math.abs(sideOf(first, ...edge)) < NEXT_TO_NOTHING)) {
    throw invalid("The area's points lie in a row, so it has no inside. Move one of them.");
  }
  return points;
}

/** What to draw for a zone, in the pixels of `size`: its edges, and for a line an arrow that points forward. */
export function strokesOf({ shape, points }: ZoneShape, size: Size): [Point, Point][] {
  const corners = points.map((point) => scaled(point, size));
  const [from, to] = corners;
  if (shape === "area" || !from || !to) return edgesOf(corners);
  const step = marginOf(size) / (distanceBetween(from, to) || 1);
  const [alongX, alongY] = [step * (to[0] - from[0]), step * (to[1] - from[1])];
  const [x, y] = between(from, to, 0.5);
  const at = (forward: number, along: number): Point => [
    x + forward * alongY + along * alongX,
    y - forward * alongX + along * alongY,
  ];
  return [[from, to], ...[at(-2, 0), at(1.1, 0.7), at(1.1, -0.7)].map((start): [Point, Point] => [start, at(2, 0)])];
}
