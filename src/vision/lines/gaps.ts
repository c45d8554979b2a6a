import type { Point } from "../../base/points";
import { endBearingOf, lengthOf, stepFrom } from "../../base/polyline";
import { isColored } from "./tape";
import type { TapeMap } from "./tape-map";
import { armsFrom, lineAlong } from "./trace";

// In picture heights. Longer bridges wider gaps, and leads more lines on to what is no tape.
const LONGEST_GAP = 0.45;
// How far to the side the tape may go on: in cells, and for each cell ahead.
const CONE = { cells: 2, slope: 0.35 };
// In depths of the tape before the gap.
const DEPTHS = { least: 0.2, most: 1.6 };
const DASH = { cells: 7, depths: 3 };
const MOST_GAPS = 8;

const deepestIn = ({ depths }: TapeMap, cells: readonly number[]): number =>
  cells.reduce((most, cell) => Math.max(most, depths[cell]!), 0);

/** The cell at which another patch goes on from a line's end. */
function nextStart(map: TapeMap, line: readonly Point[], depth: number, patches: Set<number[]>): number | undefined {
  const end = line.at(-1)!;
  const bearing = endBearingOf(line, Math.max(20, 4 * depth));
  const [aheadX, aheadY] = stepFrom([0, 0], bearing, 1);
  let best: { cell: number; patch: number[]; cost: number } | undefined;
  for (const patch of patches) {
    const own = deepestIn(map, patch);
    if (own < DEPTHS.least * depth || own > DEPTHS.most * depth + 1) continue;
    for (const cell of patch) {
      const point = map.pointOf(cell);
      const ahead = (point[0] - end[0]) * aheadX + (point[1] - end[1]) * aheadY;
      const aside = Math.abs((point[0] - end[0]) * aheadY - (point[1] - end[1]) * aheadX);
      const isNear = ahead > 0 && ahead < LONGEST_GAP * map.size.height && aside < CONE.cells + CONE.slope * ahead;
      if (isNear && !(best && best.cost <= ahead + aside)) best = { cell, patch, cost: ahead + aside };
    }
  }
  if (best) patches.delete(best.patch);
  return best?.cell;
}

/** The line, and the dashes that go on from it. They are taken out of `patches`. */
export function bridged(map: TapeMap, first: readonly Point[], patches: Set<number[]>): Point[] {
  // A floor is full of dark and light specks, so there a dash must be longer than it is wide.
  const isDash = (piece: readonly Point[]): boolean =>
    isColored(map.tape) ||
    lengthOf(piece) >= Math.max(DASH.cells, DASH.depths * Math.max(...piece.map((point) => map.depthAt(point))));
  if (!isDash(first)) return [...first];
  const line = [...first];
  for (let [gaps, last] = [0, first]; gaps < MOST_GAPS && !map.isOnEdge(line.at(-1)!); gaps++) {
    const depth = Math.max(...last.slice(-15).map((point) => map.depthAt(point)));
    const start = nextStart(map, line, depth, patches);
    if (start === undefined) break;
    last = lineAlong(map, armsFrom(map, start, undefined, 1)[0]!);
    if (!isDash(last) && !map.isOnEdge(last.at(-1)!)) break;
    line.push(...last);
  }
  return line;
}
