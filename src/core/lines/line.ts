import { clamp, round, type Size } from "../../base/geometry";
import { distanceBetween, fractionsOf, type Point } from "../../base/points";
import { bearingOf, type Polyline, pointAlong } from "../../base/polyline";
import type { FoundLine, Route } from "../../vision/lines/find-lines";
import type { Projection } from "../tracking/floor";

/** A line of tape, as a flow gets it. What boxes cannot tell is null. */
export interface Line {
  /** -1 … 1 from the middle, at its near end. Right is positive. */
  offset: number;
  /** Degrees from its near end to the look-ahead point. */
  angle: number | null;
  /** Pixels, at its near end. */
  width: number | null;
  /** Its middle, nearest first, along the chosen branch. */
  points: Point[];
  junction: { x: number; y: number; branches: { angle: number; x: number; y: number }[] } | null;
  /** With a floor: where the points lie on it. */
  places?: (Point | null)[];
}

/** A line as it is drawn over a picture of that size. */
export interface ShownLine extends Size {
  line: Line;
  lookAhead: Point;
}

// In picture heights: the least step from one point to the next.
const SPACING = 0.05;

const rounded = ([x, y]: Point): Point => [round(x, 1), round(y, 1)];

function thinned(line: Polyline, spacing: number): Point[] {
  const points = [line[0]!];
  for (const point of line) if (distanceBetween(points.at(-1)!, point) >= spacing) points.push(point);
  if (points.at(-1) !== line.at(-1)) points.push(line.at(-1)!);
  return points.map(rounded);
}

function junctionOf({ junction, routes }: FoundLine): Line["junction"] {
  if (!junction) return null;
  const fieldsOf = ([x, y]: Point): { x: number; y: number } => ({ x: round(x, 1), y: round(y, 1) });
  const branches = routes.map(({ beyond }) => ({ angle: round(bearingOf(junction, beyond), 1), ...fieldsOf(beyond) }));
  return { ...fieldsOf(junction), branches };
}

export function lineAlong(
  route: Route,
  found: FoundLine,
  { width, height }: Size,
  lookAhead: number,
  toFloor?: Projection,
): ShownLine {
  const points = thinned(route.points, SPACING * height);
  const [near, aim] = [points[0]!, pointAlong(route.points, lookAhead * height)];
  const placeOf = ([cx, cy]: Point): Point | null => {
    const place = toFloor?.(fractionsOf({ cx, cy }, { width, height }));
    return place ? [round(place[0], 3), round(place[1], 3)] : null;
  };
  const line = {
    offset: round(clamp((2 * near[0]) / (width - 1 || 1) - 1, -1, 1), 3),
    angle: points.length > 1 ? round(bearingOf(near, aim), 1) : null,
    width: found.width === null ? null : round(found.width, 1),
    points,
    junction: junctionOf(found),
    ...(toFloor && { places: points.map(placeOf) }),
  };
  return { width, height, line, lookAhead: rounded(aim) };
}
