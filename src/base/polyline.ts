import { between, distanceBetween, distanceToEdge, type Point } from "./points";

export type Polyline = readonly Point[];

export function lengthOf(line: Polyline): number {
  return line.reduce((sum, point, index) => sum + distanceBetween(point, line[index - 1] ?? point), 0);
}

/** The point at `distance` from the line's start, or its last point if the line is shorter. */
export function pointAlong(line: Polyline, distance: number): Point {
  let left = distance;
  for (let index = 1; index < line.length; index++) {
    const step = distanceBetween(line[index - 1]!, line[index]!);
    if (left < step) return between(line[index - 1]!, line[index]!, left / step);
    left -= step;
  }
  return line.at(-1)!;
}

export function distanceTo(line: Polyline, point: Point): number {
  return line.reduce((least, to, index) => Math.min(least, distanceToEdge(point, line[index - 1] ?? to, to)), Infinity);
}

/** Degrees from straight up the picture, with right positive. */
export function bearingOf([fromX, fromY]: Point, [toX, toY]: Point): number {
  return (Math.atan2(toX - fromX, fromY - toY) * 180) / Math.PI;
}

/** From -180 up to 180 degrees. */
export function turnBetween(from: number, to: number): number {
  return ((to - from + 540) % 360) - 180;
}

export function stepFrom([x, y]: Point, bearing: number, distance: number): Point {
  const radians = (bearing * Math.PI) / 180;
  return [x + distance * Math.sin(radians), y - distance * Math.cos(radians)];
}

/** The bearing of the line's last part, which is `stretch` long. */
export function endBearingOf(line: Polyline, stretch: number): number {
  return bearingOf(pointAlong(line.toReversed(), stretch), line.at(-1)!);
}
