import { invalid } from "./errors";
import { type Box, clamp, type Size } from "./geometry";
import { type NumberLimits, quote, readList, readNumber } from "./validate";

export type Point = readonly [x: number, y: number];

/** Of the picture's width and height, from its top left. */
export const FRACTION: NumberLimits = { min: 0, max: 1 };

export function readPoint(value: unknown, name: string, limits: NumberLimits): Point {
  const numbers = readList(value, name, "[x, y]");
  if (numbers.length !== 2) throw invalid(`${name} must be [x, y], but it is ${quote(numbers)}.`);
  return [readNumber(numbers[0], `${name}: its x`, limits), readNumber(numbers[1], `${name}: its y`, limits)];
}

/** An object's center as fractions of its frame. A pixel's own middle is half a pixel in. */
export function fractionsOf({ cx, cy }: { cx: number; cy: number }, { width, height }: Size): Point {
  return [(cx + 0.5) / width, (cy + 0.5) / height];
}

export function scaled([x, y]: Point, { width, height }: Size): Point {
  return [x * width, y * height];
}

export function distanceBetween(a: Point, b: Point): number {
  return Math.hypot(b[0] - a[0], b[1] - a[1]);
}

/** The point `share` of the way from `a` to `b`. */
export function between(a: Point, b: Point, share: number): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** Twice the triangle's area. Positive for a point that is right of a line which runs down the picture. */
export function sideOf([x, y]: Point, from: Point, to: Point): number {
  return (x - from[0]) * (to[1] - from[1]) - (y - from[1]) * (to[0] - from[0]);
}

/** Where a point lies along a line: 0 at its start, and 1 at its end. */
export function shareAlong([x, y]: Point, from: Point, to: Point): number {
  return (
    ((x - from[0]) * (to[0] - from[0]) + (y - from[1]) * (to[1] - from[1])) / (distanceBetween(from, to) ** 2 || 1)
  );
}

export function distanceToEdge(point: Point, from: Point, to: Point): number {
  return distanceBetween(point, between(from, to, clamp(shareAlong(point, from, to), 0, 1)));
}

export const cornersOf = ({ x, y, width, height }: Box): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export function edgesOf(polygon: readonly Point[]): [Point, Point][] {
  return polygon.map((corner, index) => [corner, polygon[(index + 1) % polygon.length]!]);
}

/** How far a point lies outside a polygon; 0 if it is inside. */
export function distanceOutside(point: Point, polygon: readonly Point[]): number {
  const [x, y] = point;
  const edges = edgesOf(polygon);
  const toTheRight = edges.filter(
    ([a, b]) => a[1] > y !== b[1] > y && between(a, b, (y - a[1]) / (b[1] - a[1]))[0] > x,
  );
  return toTheRight.length % 2 === 1 ? 0 : Math.min(...edges.map((edge) => distanceToEdge(point, ...edge)));
}
