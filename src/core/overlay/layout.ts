import { areaOf, type Box, grown, type Size } from "../../base/geometry";
import { edgesOf, type Point, scaled } from "../../base/points";
import { stepFrom } from "../../base/polyline";
import { least } from "../../base/statistics";
import { bySlot, type Color } from "../../vision/color/color";
import { swatchOf } from "../../vision/color/swatch";
import type { FrameObject } from "../../vision/objects/object";
import type { Rgb } from "../../vision/pixels/picture";
import type { ShownLine } from "../lines/line";
import { strokesOf, type ZoneShape } from "../zones/shape";
import { type Label, Labels, type MeasureText } from "./labels";

/** An object in a still picture has no id. */
export type ShownObject = FrameObject & { id?: number; distance?: number | null };
export type ShownFrame = Size & { objects: readonly ShownObject[] };

export interface ShownZone extends ZoneShape {
  /** Its name and its state, in the user's words. */
  label?: string;
  isOccupied?: boolean;
}

/** What is drawn over a picture. */
export interface Overlay {
  frame?: ShownFrame;
  colors: readonly Color[];
  zones?: readonly ShownZone[];
  lines?: readonly ShownLine[];
}

export type Stroke = readonly [from: Point, to: Point];

/** An overlay as plain shapes, from back to front. */
export interface Layout {
  drawings: { strokes: readonly Stroke[]; paint: Rgb }[];
  boxes: (Box & { paint: Rgb })[];
  labels: Label[];
}

export const WHITE: Rgb = [255, 255, 255];
export const ZONE_PAINT: Rgb = [255, 214, 64];

const OCCUPIED_PAINT: Rgb = [80, 230, 120];
const LINE_PAINT: Rgb = [255, 70, 200];
const AIM_RADIUS = 7;
const ARROW = { length: 20, barb: 8 };
// A share of the picture. Labels may lie on a larger object, since there is no room beside it.
const LARGEST_OBSTACLE = 0.5;
// A picture has room for one label in this many square pixels, and for ids while half of that is free.
const ROOM_PER_LABEL = 10_000;

export const boxOn = ({ x, y, width, height }: Box, scale: number): Box => ({
  x: x * scale,
  y: y * scale,
  width: width * scale,
  height: height * scale,
});

function wordingsOf({ color, id, distance }: ShownObject): string[] {
  const named = id ? `${color} #${id}` : color;
  return [...(distance ? [`${named} · ${Number(distance.toPrecision(3))}`] : []), named, color];
}

function topOf({ points }: ZoneShape, size: Size): Box {
  const top = least(points, ([, y]) => y)!;
  const [x, y] = scaled(top, size);
  return { x: x + 4, y, width: 0, height: 0 };
}

/** The junction's branches, the chosen way over them, and a diamond where it aims. */
function drawingsOfLine({ line, lookAhead, width }: ShownLine, size: Size): Layout["drawings"] {
  const placed = ([x, y]: Point): Point => [((x + 0.5) * size.width) / width, ((y + 0.5) * size.width) / width];
  const { junction } = line;
  const branches = junction?.branches.map(({ x, y }): Stroke => [placed([junction.x, junction.y]), placed([x, y])]);
  const diamond = [0, 90, 180, 270].map((bearing) => stepFrom(placed(lookAhead), bearing, AIM_RADIUS));
  return [
    { strokes: branches ?? [], paint: WHITE },
    { strokes: edgesOf(line.points.map(placed)).slice(0, line.points.length - 1), paint: LINE_PAINT },
    { strokes: edgesOf(diamond), paint: WHITE },
  ];
}

function arrowOf({ cx, cy, area, heading }: ShownObject, scale: number): Stroke[] {
  if (heading === undefined) return [];
  const [middle, bearing]: [Point, number] = [[(cx + 0.5) * scale, (cy + 0.5) * scale], 90 - heading];
  const start = (Math.sqrt(area) * scale * Math.SQRT2) / 2;
  const tip = stepFrom(middle, bearing, start + ARROW.length);
  const barbs = [-150, 150].map((turn): Stroke => [tip, stepFrom(tip, bearing + turn, ARROW.barb)]);
  return [[stepFrom(middle, bearing, start), tip], ...barbs];
}

/** Where everything goes on a picture of that size: in the workbench, a snapshot and a stream alike. */
export function layOut({ frame, colors, zones = [], lines = [] }: Overlay, size: Size, measure: MeasureText): Layout {
  const scale = size.width / (frame?.width ?? size.width);
  const slots = bySlot(colors);
  const objects = frame?.objects.toSorted((a, b) => b.area - a.area) ?? [];
  const boxes = objects.map((object) => ({ ...boxOn(object, scale), paint: swatchOf(slots[object.slot - 1]) }));
  const arrows = objects.map((object) => arrowOf(object, scale));
  const shafts = arrows.flatMap((strokes) => strokes.slice(0, 1));
  const tips = shafts.map(([, [x, y]]) => grown({ x, y, width: 0, height: 0 }, ARROW.barb));
  const obstacles = [...boxes.filter((box) => areaOf(box) < LARGEST_OBSTACLE * areaOf(size)), ...tips];
  const labels = new Labels(measure, size);
  const drawings: Layout["drawings"] = zones.map((zone) => {
    const paint = zone.isOccupied ? OCCUPIED_PAINT : ZONE_PAINT;
    // A zone's label must not come and go, so it may lie on objects.
    if (zone.label) labels.add([zone.label], topOf(zone, size), paint, []);
    return { strokes: strokesOf(zone, size), paint };
  });
  drawings.push(...lines.flatMap((line) => drawingsOfLine(line, size)));
  drawings.push({ strokes: arrows.flat(), paint: WHITE });
  // In a crowd, the larger objects get the room.
  const most = areaOf(size) / ROOM_PER_LABEL;
  const isCrowded = objects.length > most / 2;
  for (const [index, object] of objects.slice(0, most).entries())
    if (object.color) labels.add(isCrowded ? [object.color] : wordingsOf(object), boxes[index]!, WHITE, obstacles);
  return { drawings, boxes, labels: labels.placed };
}
