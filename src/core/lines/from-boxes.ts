import { gapBetween } from "../../base/geometry";
import type { Point } from "../../base/points";
import type { FoundLine } from "../../vision/lines/find-lines";
import { mergeNearby } from "../../vision/objects/merge";
import type { FrameObject } from "../../vision/objects/object";
import type { Frame } from "../camera/frame";

// In picture heights: a line starts below this, is at least this long, and has gaps of at most this.
const SHARES = { start: 0.38, shortest: 0.1, gap: 0.3 };

const footOf = ({ y, height }: FrameObject): number => y + height;

function pointsOf({ line, cx, cy }: FrameObject): Point[] {
  if (!line) return [[cx, cy]];
  const ends: Point[] = [
    [line.x1, line.y1],
    [line.x2, line.y2],
  ];
  return ends.sort((a, b) => b[1] - a[1]);
}

/** Through the middles of a color's boxes, from the lowest up. One box alone does not tell which way its tape leans. */
export function lineFromBoxes({ objects, height }: Frame, color: string): FoundLine | undefined {
  const own = objects.filter((object) => object.color === color).sort((a, b) => footOf(b) - footOf(a));
  const chain = own.slice(0, 1);
  for (const box of own) {
    const last = chain.at(-1)!;
    if (box.cy < last.y && gapBetween(last, box) <= SHARES.gap * height) chain.push(box);
  }
  const [whole] = mergeNearby(
    chain.map(({ line: _, ...box }) => box),
    "boxes",
    height,
  );
  if (!whole || footOf(whole) < SHARES.start * height || Math.max(whole.width, whole.height) < SHARES.shortest * height)
    return undefined;
  const points = chain.flatMap(pointsOf);
  return { width: null, routes: [{ points, turn: 0, beyond: points.at(-1)! }] };
}
