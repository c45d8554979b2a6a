import { distanceBetween, type Point } from "../../base/points";
import { bearingOf, endBearingOf, lengthOf, type Polyline, pointAlong, turnBetween } from "../../base/polyline";
import { least } from "../../base/statistics";
import type { Picture } from "../pixels/picture";
import type { Sides } from "./contrast";
import { bridged } from "./gaps";
import { mayBeTape, widthIfTape } from "./judge";
import type { Tape } from "./tape";
import { TapeMap } from "./tape-map";
import { type Thumbnail, thumbnailOf } from "./thumbnail";
import { type Arms, armsFrom, lineAlong } from "./trace";

/** One way to go: the tape's middle from the near end on. */
export interface Route {
  points: Polyline;
  /** At the junction: degrees from the way that leads there, with right positive, and a point a little way along. */
  turn: number;
  beyond: Point;
}

/** A line of tape, in the picture's pixels. */
export interface FoundLine {
  /** At its near end. Null where it is known only by boxes. */
  width: number | null;
  /** One, or those of the nearest junction from left to right. */
  routes: Route[];
  junction?: Point;
}

interface Search {
  thumbnail: Thumbnail;
  tape: Tape;
  followed?: Polyline;
}

// The nearest so many patches are tried.
const MOST_PATCHES = 4;
// In picture heights: a line that starts further up is not before the robot.
const FARTHEST_START = 0.62;
// In picture widths: how far the near end moves from one frame to the next.
const LONGEST_HOP = 0.08;
// What it costs a patch to lie to the side, beside lying further up.
const ASIDE_COST = 0.3;
// In cells.
const SIDE_BY_SIDE = 2;
// In widths of the tape: forks this near are one junction, and its branches' directions are taken this far from it.
const JUNCTION = { span: 1.5, reach: 2.5 };

/** The middle of a patch's lowest edge, and if it has several, of the one nearest to `wanted`. */
function nearEndOf(map: TapeMap, patch: readonly number[], wanted: Point): number {
  const last = patch.reduce((a, b) => Math.max(a, b));
  const rowStart = last - (last % map.columns);
  const edge = new Set(patch.filter((cell) => cell >= rowStart));
  const middles = [...edge].flatMap((cell) => {
    if (edge.has(cell - 1)) return [];
    let end = cell;
    while (edge.has(end + 1)) end++;
    return [{ cell: (cell + end) >> 1, length: end - cell + 1 }];
  });
  return least(middles, ({ cell, length }) => Math.abs(map.pointOf(cell)[0] - wanted[0]) - 4 * length)!.cell;
}

/**
 * Where the route of a moment ago enters a patch. That keeps the line's direction while the robot turns onto tape that
 * lies across its view.
 */
function entryOf(map: TapeMap, patch: readonly number[], before: Polyline): number {
  const lowest = nearEndOf(map, patch, before[0]!);
  for (let along = 0; along <= map.size.height; along += map.size.height / 4) {
    const point = pointAlong(before, along);
    const costOf = (cell: number): number => distanceBetween(map.pointOf(cell), point) - map.depths[cell]!;
    const entry = [lowest, least(patch, costOf)!].find((cell) => costOf(cell) <= LONGEST_HOP * map.size.width);
    if (entry !== undefined) return entry;
  }
  return lowest;
}

/** The arms that part at the first junction, and how many cells they share. */
function firstJunctionOf(map: TapeMap, arms: Arms): { branches: Arms; shared: number } {
  const sharedBy = (a: number[], b: number[]): number => {
    // Tape of an even width has two middles, so ways that run side by side have not parted yet.
    const isApart = (cell: number, index: number): boolean =>
      index >= b.length || distanceBetween(map.pointOf(cell), map.pointOf(b[index]!)) > SIDE_BY_SIDE;
    const parted = a.findIndex(isApart);
    return parted < 0 ? a.length : parted;
  };
  const shared = Math.min(...arms.map((arm) => sharedBy(arm, arms[0]!)));
  const span = JUNCTION.span * 2 * map.depths[arms[0]![shared - 1]!]! + 3;
  const branches = arms.filter((arm, index) =>
    arms.slice(0, index).every((other) => sharedBy(arm, other) < shared + span),
  );
  return { branches, shared };
}

function lineFrom(map: TapeMap, start: number, others: Set<number[]>, aim?: Point): FoundLine | undefined {
  const { branches, shared } = firstJunctionOf(map, armsFrom(map, start, aim));
  const lines = branches.map((arm) => bridged(map, lineAlong(map, arm), others));
  const width = lines.reduce<number | undefined>((known, line) => known ?? widthIfTape(map, line), undefined);
  if (width === undefined) return undefined;
  const trunk = map.pointsOf(branches[0]!.slice(0, shared));
  const fork = trunk.at(-1)!;
  const reach = JUNCTION.reach * 2 * map.depthAt(fork);
  const incoming = lengthOf(trunk) < reach / 2 ? 0 : endBearingOf(trunk, 2 * reach);
  const { scale } = map.size;
  const toPixels = ([x, y]: Point): Point => [(x + 0.5) * scale - 0.5, (y + 0.5) * scale - 0.5];
  const routes = branches.map((arm, index): Route => {
    const beyond = pointAlong(map.pointsOf(arm.slice(shared - 1)), reach);
    const turn = turnBetween(incoming, bearingOf(fork, beyond));
    return { points: lines[index]!.map(toPixels), beyond: toPixels(beyond), turn };
  });
  routes.sort((a, b) => a.turn - b.turn);
  return { width: width * scale, routes, junction: routes.length > 1 ? toPixels(fork) : undefined };
}

function nearestLineIn({ thumbnail, tape, followed }: Search, sides: Sides): FoundLine | undefined {
  const { width, height, scale } = thumbnail;
  const map = new TapeMap(thumbnail, tape, sides);
  const before = followed?.map(([x, y]): Point => [x / scale, y / scale]);
  const foot: Point = before?.[0] ?? [width / 2, height];
  const costOf = ({ patch, start }: { patch: number[]; start: number }): number => {
    const [x, y] = map.pointOf(start);
    if (!before) return height - y + ASIDE_COST * Math.abs(x - foot[0]);
    const cells = map.samplesOf(patch);
    const gapAt = (share: number): number =>
      Math.min(...cells.map((point) => distanceBetween(point, pointAlong(before, share * height))));
    return gapAt(0.25) + gapAt(0.5) + gapAt(0.75) + gapAt(1);
  };
  const candidates = map.patches
    .filter((patch) => mayBeTape(map, patch, sides))
    .map((patch) => ({ patch, start: before ? entryOf(map, patch, before) : nearEndOf(map, patch, foot) }))
    .filter(({ start }) => map.pointOf(start)[1] >= (1 - FARTHEST_START) * height)
    .sort((a, b) => b.patch.length - a.patch.length)
    .slice(0, MOST_PATCHES)
    .sort((a, b) => costOf(a) - costOf(b));
  for (const { patch, start } of candidates) {
    const others = new Set(map.patches.filter((other) => other !== patch));
    const line = lineFrom(map, start, others, before && pointAlong(before, height));
    if (line) return line;
  }
  return undefined;
}

/** The line nearest to the foot of the picture, or else to the route that was followed a moment ago. */
export function findLineIn(search: Search): FoundLine | undefined {
  return nearestLineIn(search, "both") ?? nearestLineIn(search, "one");
}

export const findLine = (picture: Picture, tape: Tape): FoundLine | undefined =>
  findLineIn({ thumbnail: thumbnailOf(picture), tape });
