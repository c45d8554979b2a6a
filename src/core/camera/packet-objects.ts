import { areaOf, centerOf, clamp } from "../../base/geometry";
import { judgeBoxes } from "../../vision/analysis/judge-boxes";
import type { FrameObject } from "../../vision/objects/object";
import type { ColorSet } from "../colors/color-set";
import { type PacketObject, SENSOR } from "../protocol/messages";

export const DEFAULT_LAG = 7;

const LEFTMOST_REPORTED = 11;
const LAST_COLUMN = SENSOR.width - 1;

/** The firmware reports x some pixels right of the object. A box on an edge stays on it. */
function correctX(x: number, lag: number): number {
  if (x >= SENSOR.width) return LAST_COLUMN;
  if (lag > 0 && x <= LEFTMOST_REPORTED) return 0;
  return clamp(x - lag, 0, LAST_COLUMN);
}

/** A packet's box as it is. */
export function boxOf({ slot, corners }: PacketObject, colors: ColorSet, lag: number, isLine = false): FrameObject {
  const [x1, y1, x2, y2] = [correctX(corners[0], lag), corners[1], correctX(corners[2], lag), corners[3]];
  const box = { x: Math.min(x1, x2), y: Math.min(y1, y2), width: Math.abs(x2 - x1) + 1, height: Math.abs(y2 - y1) + 1 };
  const object = { color: colors.nameOf(slot), slot, ...box, ...centerOf(box), area: areaOf(box), raw: corners };
  return isLine ? { ...object, line: { x1, y1, x2, y2 } } : object;
}

/** A packet's objects. Those of a taught color are judged by what boxes can tell: size and shape. */
export function objectsOfPacket(
  packet: readonly PacketObject[],
  colors: ColorSet,
  lag: number,
  areLines = false,
): FrameObject[] {
  const boxes = packet.map((each) => boxOf(each, colors, lag, areLines));
  return areLines || !colors.colors.some(({ look }) => look) ? boxes : judgeBoxes(boxes, SENSOR, colors.colors).objects;
}
