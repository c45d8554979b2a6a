import { distanceBetween, type Point } from "../../base/points";
import {
  bearingOf,
  endBearingOf,
  lengthOf,
  type Polyline,
  pointAlong,
  stepFrom,
  turnBetween,
} from "../../base/polyline";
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

// The nearest so many patches are tried.
const MOST_PATCHES = 4;
// In picture heights: a line that starts further up is not before the robot.
const FARTHEST_START = 0.62;
// In picture widths: how far the near end moves from one frame to the next.
const LONGEST_HOP = 0.08;
// What it costs a patch to lie to the side, beside lying further up.
const ASIDE_COST = 0.3;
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
  const costOf = ({ cell, length }: (typeof middles)[number]): number =>
    Math.abs(map.pointOf(cell)[0] - wanted[0]) - 4 * length;
  return middles.reduce((a, b) => (costOf(b) < costOf(a) ? b : a)).cell;
}

/** Where a crossing tape lies along the picture's foot, its lowest edge is far from where the line began a moment ago. */
function startNear(map: TapeMap, patch: readonly number[], before: Point): number {
  const lowest = nearEndOf(map, patch, before);
  const costOf = (cell: number): number => distanceBetween(map.pointOf(cell), before) - map.depths[cell]!;
  if (costOf(lowest) <= LONGEST_HOP * map.size.width) return lowest;
  const nearest = patch.reduce((a, b) => (costOf(b) < costOf(a) ? b : a));
  return costOf(nearest) <= LONGEST_HOP * map.size.width ? nearest : lowest;
}

/** The arms that part at the first junction, and how many cells they share. */
function firstJunctionOf(map: TapeMap, arms: Arms): { branches: Arms; shared: number } {
  const sharedBy = (a: number[], b: number[]): number => {
    const parted = a.findIndex((cell, index) => cell !== b[index]);
    return parted < 0 ? a.length : parted;
  };
  const shared = Math.min(...arms.map((arm) => sharedBy(arm, arms[0]!)));
  const span = JUNCTION.span * 2 * map.depths[arms[0]![shared - 1]!]! + 3;
  const branches = arms.filter((arm, index) =>
    arms.slice(0, index).every((other) => sharedBy(arm, other) < shared + span),
  );
  return { branches, shared };
}

/** Between two dashes, the tape is not seen at the picture's foot. It would lie where they point. */
function downToFoot(map: TapeMap, line: Point[]): Point[] {
  const bearing = endBearingOf(line.toReversed(), map.size.height / 2);
  let distance = 0;
  while (distance < map.size.height && map.holds(stepFrom(line[0]!, bearing, distance + 1))) distance++;
  return distance > 2 && Math.abs(bearing) > 100 ? [stepFrom(line[0]!, bearing, distance), ...line] : line;
}

function lineFrom(map: TapeMap, start: number, others: Set<number[]>): FoundLine | undefined {
  const { branches, shared } = firstJunctionOf(map, armsFrom(map, start));
  const whole = branches.map((arm) => lineAlong(map, arm));
  const seen = whole.map((own) => bridged(map, own, others));
  const width = seen.reduce<number | undefined>((known, line) => known ?? widthIfTape(map, line), undefined);
  if (width === undefined) return undefined;
  const lines = seen.map((line, index) => (line.length > whole[index]!.length ? downToFoot(map, line) : line));
  const trunk = branches[0]!.slice(0, shared).map((cell) => map.pointOf(cell));
  const reach = JUNCTION.reach * 2 * map.depthAt(trunk.at(-1)!);
  const incoming = lengthOf(trunk) < reach / 2 ? 0 : endBearingOf(trunk, 2 * reach);
  const routes = branches.map((arm, index): Route => {
    const beyond = pointAlong(
      arm.slice(shared - 1).map((cell) => map.pointOf(cell)),
      reach,
    );
    return { points: lines[index]!, beyond, turn: turnBetween(incoming, bearingOf(trunk.at(-1)!, beyond)) };
  });
  return {
    width,
    routes: routes.sort((a, b) => a.turn - b.turn),
    ...(routes.length > 1 && { junction: trunk.at(-1)! }),
  };
}

function nearestLineIn(
  thumbnail: Thumbnail,
  tape: Tape,
  sides: Sides,
  followed: Polyline | undefined,
): FoundLine | undefined {
  const { width, height, scale } = thumbnail;
  const map = new TapeMap(thumbnail, tape, sides);
  const toPixels = ([x, y]: Point): Point => [(x + 0.5) * scale - 0.5, (y + 0.5) * scale - 0.5];
  const before = followed?.map(([x, y]): Point => [x / scale, y / scale]);
  const foot: Point = before?.[0] ?? [width / 2, height];
  const costOf = ({ patch, start }: { patch: number[]; start: number }): number => {
    const [x, y] = map.pointOf(start);
    if (!before) return height - y + ASIDE_COST * Math.abs(x - foot[0]);
    const cells = map.samplesOf(patch);
    const gapAt = (share: number): number =>
      Math.min(...cells.map((point) => distanceBetween(point, pointAlong(before, share * height))));
    return gapAt(0) + gapAt(0.25) + gapAt(0.5);
  };
  const candidates = map.patches
    .filter((patch) => mayBeTape(map, patch, sides))
    .map((patch) => ({ patch, start: before ? startNear(map, patch, foot) : nearEndOf(map, patch, foot) }))
    .filter(({ start }) => map.pointOf(start)[1] >= (1 - FARTHEST_START) * height)
    .sort((a, b) => b.patch.length - a.patch.length)
    .slice(0, MOST_PATCHES)
    .sort((a, b) => costOf(a) - costOf(b));
  for (const { patch, start } of candidates) {
    const line = lineFrom(map, start, new Set(map.patches.filter((other) => other !== patch)));
    if (!line) continue;
    return {
      width: line.width && line.width * scale,
      routes: line.routes.map(({ points, beyond, turn }) => ({
        points: points.map(toPixels),
        beyond: toPixels(beyond),
        turn,
      })),
      junction: line.junction && toPixels(line.junction),
    };
  }
  return undefined;
}

/** The line nearest to the foot of the picture, or else to the route that was followed a moment ago. */
export function findLineIn({
  thumbnail,
  tape,
  followed,
}: {
  thumbnail: Thumbnail;
  tape: Tape;
  followed?: Polyline;
}): FoundLine | undefined {
  return nearestLineIn(thumbnail, tape, "both", followed) ?? nearestLineIn(thumbnail, tape, "one", followed);
}

export const findLine = (picture: Picture, tape: Tape): FoundLine | undefined =>
  findLineIn({ thumbnail: thumbnailOf(picture), tape });
