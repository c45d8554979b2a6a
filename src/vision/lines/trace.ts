import { distanceBetween, type Point } from "../../base/points";
import { endBearingOf, stepFrom } from "../../base/polyline";
import { least, quantileOf } from "../../base/statistics";
import { hasSharpEdges, sectionsOf } from "./judge";
import { middleWaysFrom, type Ways } from "./middle-ways";
import type { TapeMap } from "./tape-map";

/** A patch's middle lines, cell by cell from its near end. They share their cells up to where they part. */
export type Arms = number[][];

const MOST_TIPS = 7;
// In widths of the tape that it leaves, and in cells: how far an arm must stick out, if it ends at the picture's edge or
// before. Lower sees a junction sooner, and takes more stains and markers for branches.
const STICKS_OUT = { toEdge: 0.6, toTip: 1.6, least: 5 };
// Toward a corner, a way gets shallower. It is cut back to where it had this share of its depth, and goes straight on.
const FULL_DEPTH = 0.8;
// In depths of the near end: the tape has run into a wall.
const SWOLLEN = { times: 2, cells: 1.5 };

/** The cell whose way runs longest outside the tape that is `traced` already. */
function farthestCell({ depths, columns }: TapeMap, { cells, before }: Ways, traced: Uint8Array): number | undefined {
  const lengths = new Float32Array(depths.length);
  let [farthest, most] = [undefined as number | undefined, 0];
  for (const cell of cells) {
    const step = Math.abs(cell - before[cell]!);
    lengths[cell] = traced[cell]
      ? -depths[cell]!
      : lengths[before[cell]!]! + (step === 1 || step === columns ? 1 : Math.SQRT2);
    if (lengths[cell]! <= most) continue;
    farthest = cell;
    most = lengths[cell]!;
  }
  return most < STICKS_OUT.least / 2 ? undefined : farthest;
}

/** How deep its first stretch is, which is what lies before the robot. */
function nearDepthOf({ depths, size }: TapeMap, way: readonly number[]): number {
  const near = way.slice(0, size.height / 3).map((cell) => depths[cell]!);
  return quantileOf(near, 0.6);
}

function upToWall(map: TapeMap, way: number[]): number[] {
  const depth = nearDepthOf(map, way);
  const wall = way.findIndex((cell) => map.depths[cell]! > SWOLLEN.times * depth + SWOLLEN.cells);
  return wall < 0 ? way : way.slice(0, Math.max(1, wall - Math.round(SWOLLEN.times * depth)));
}

/** It ends at the picture's foot, and not in a corner. */
const leadsBack = ({ size }: TapeMap, [x, y]: Point): boolean => y >= size.height - 2 && x > 1 && x < size.width - 2;

function isBranch(map: TapeMap, way: readonly number[], arms: Arms): boolean {
  const known = new Set(arms.flat());
  const fork = way.findLastIndex((cell) => known.has(cell));
  const [tip, depth] = [map.pointOf(way.at(-1)!), map.depths[way[fork]!]!];
  if (leadsBack(map, tip)) return false;
  let length = Infinity;
  for (const cell of known) length = Math.min(length, distanceBetween(tip, map.pointOf(cell)) - map.depths[cell]!);
  const shortest = 2 * depth * (map.isOnEdge(tip) ? STICKS_OUT.toEdge : STICKS_OUT.toTip);
  if (length < Math.max(STICKS_OUT.least, shortest)) return false;
  return hasSharpEdges(sectionsOf(map, map.pointsOf(way.slice(fork + Math.ceil(depth)))));
}

/** The longest way, and each that branches off. The one that passes nearest to `aim` comes first, however it looks. */
export function armsFrom(map: TapeMap, start: number, aim?: Point, most = MOST_TIPS): Arms {
  const ways = middleWaysFrom(map, start);
  const traced = new Uint8Array(map.depths.length);
  traced[start] = 1;
  const found: Arms = [];
  for (let tips = 0; tips < most; tips++) {
    const tip = farthestCell(map, ways, traced);
    if (tip === undefined) break;
    const way = [tip];
    while (way.at(-1) !== start) way.push(ways.before[way.at(-1)!]!);
    // With its neighbors, since tape of an even width has two middles.
    for (const cell of way)
      for (const row of [-map.columns, 0, map.columns]) traced.fill(1, cell + row - 1, cell + row + 2);
    // What sticks out so little is a corner, and so is all that would follow.
    const isNear = (cell: number): boolean => distanceBetween(map.pointOf(cell), map.pointOf(tip)) < STICKS_OUT.least;
    if (found.some((other) => other.some(isNear))) break;
    found.push(upToWall(map, way.reverse()));
  }
  const [longest = [start], ...others] = found;
  const arms = [longest];
  const aimed = aim && least(found, (way) => Math.min(...way.map((cell) => distanceBetween(map.pointOf(cell), aim))));
  for (const way of others) if (way === aimed || isBranch(map, way, arms)) arms.push(way);
  return arms.sort((a, b) => Number(b === aimed) - Number(a === aimed));
}

function withStraightEnd(map: TapeMap, line: Point[]): Point[] {
  const depths = line.map((point) => map.depthAt(point));
  const keepsDepth = (depth: number, index: number): boolean =>
    depth >= FULL_DEPTH * Math.max(...depths.slice(Math.max(0, index - Math.ceil(2 * depth) - 3), index + 1));
  let end = Math.max(0, line.length - 3);
  while (end > 0 && !keepsDepth(depths[end]!, end)) end--;
  // It has begun to veer before it is that shallow.
  end = Math.max(0, end - Math.ceil(2 * (1 - FULL_DEPTH) * depths[end]!));
  const kept = line.slice(0, end + 1);
  if (kept.length < 4) return line;
  const bearing = endBearingOf(kept, Math.max(6, 2 * depths[end]!));
  let distance = 0;
  while (distance < 3 * depths[end]! + 2 && map.depthAt(stepFrom(kept[end]!, bearing, distance + 1)) > 0) distance++;
  return [...kept, stepFrom(kept[end]!, bearing, distance)];
}

/** A line along a way, with its ends in the tape's middle instead of its corners. */
export function lineAlong(map: TapeMap, way: readonly number[]): Point[] {
  return withStraightEnd(map, withStraightEnd(map, map.pointsOf(way)).reverse()).reverse();
}
