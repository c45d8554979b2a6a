import { invalid } from "../../base/errors";
import { distanceBetween, FRACTION, type Point, readPoint, sideOf } from "../../base/points";
import { isUnset, readFields, readList } from "../../base/validate";

/** A point of the picture, in fractions, and where it lies on a flat surface, in the user's unit. */
export interface Spot {
  picture: Point;
  place: Point;
}

/** From one plane to the other. Undefined beyond the horizon. */
export type Projection = (point: Point) => Point | undefined;

export const SPOT_COUNT = 4;

const EXAMPLE = "{picture: [0.1, 0.9], place: [0, 0]}";
// A triangle that is flatter than this, as its height over its longest side, is a row.
const FLATTEST = 0.005;

/** A point's weights for the first three corners. */
function weightsOf(point: Point, [a, b, c]: readonly Point[]): number[] {
  const whole = sideOf(a!, b!, c!);
  return [sideOf(point, b!, c!), sideOf(point, c!, a!), sideOf(point, a!, b!)].map((part) => part / whole);
}

/** A perspective scales each weight by a factor of its own, which the fourth corner gives away. */
function factorsOf(from: readonly Point[], to: readonly Point[]): number[] {
  const before = weightsOf(from[3]!, from);
  return weightsOf(to[3]!, to).map((weight, index) => weight / before[index]!);
}

export function projectionOf(spots: readonly Spot[], source: keyof Spot): Projection {
  const from = spots.map((spot) => spot[source]);
  const to = spots.map((spot) => spot[source === "picture" ? "place" : "picture"]);
  const factors = factorsOf(from, to);
  return (point) => {
    const weights = weightsOf(point, from).map((weight, index) => weight * factors[index]!);
    const sum = weights[0]! + weights[1]! + weights[2]!;
    const along = (axis: 0 | 1): number =>
      weights.reduce((total, weight, index) => total + weight * to[index]![axis], 0) / sum;
    return sum > 1e-9 ? [along(0), along(1)] : undefined;
  };
}

function refuseRows(points: readonly Point[], where: string): void {
  for (const leftOut of points.keys()) {
    const numbers = [...points.keys()].filter((index) => index !== leftOut);
    const [a, b, c] = numbers.map((index) => points[index]) as [Point, Point, Point];
    const longest = Math.max(distanceBetween(a, b), distanceBetween(b, c), distanceBetween(c, a));
    if (Math.abs(sideOf(a, b, c)) > FLATTEST * longest ** 2) continue;
    const [first, second, third] = numbers.map((index) => index + 1);
    throw invalid(
      `Spots ${first}, ${second} and ${third} of the floor lie in a row ${where}. Choose four that make a wide box.`,
    );
  }
}

/** Undefined if there is none. */
export function readFloor(value: unknown): Spot[] | undefined {
  const list = isUnset(value) ? [] : readList(value, "floor", `a list of four spots such as ${EXAMPLE}`);
  if (list.length === 0) return undefined;
  if (list.length !== SPOT_COUNT)
    throw invalid(`The floor needs 4 spots, but it has ${list.length}. Give exactly four.`);
  const spots = list.map((item, index) => {
    const name = `Spot ${index + 1}`;
    const { picture, place } = readFields(item, name, EXAMPLE);
    return {
      picture: readPoint(picture, `${name} in the picture`, FRACTION),
      place: readPoint(place, `${name} on the floor`, { min: -1e9, max: 1e9 }),
    };
  });
  const [pictures, places] = [spots.map(({ picture }) => picture), spots.map(({ place }) => place)];
  refuseRows(pictures, "in the picture");
  refuseRows(places, "on the floor");
  if (factorsOf(pictures, places).some((factor) => factor <= 0)) {
    throw invalid(
      "No camera can see the floor's four spots like that. Check that two of their places are not swapped.",
    );
  }
  return spots;
}
