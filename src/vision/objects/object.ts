import { areaOf, type Box, centerOf, round, union } from "../../base/geometry";
import { readByte, readFields, readList, readNumber } from "../../base/validate";
import { SLOT_COUNT } from "../color/color";
import { readColorName } from "../color/read-colors";

/** Left, top, right and bottom, inclusive. In the NXTCam's line mode, a line's two ends. */
export type Corners = readonly [number, number, number, number];

export interface FrameObject extends Box {
  /** The color's name. */
  color: string;
  /** The color's place on the camera, 1–8. */
  slot: number;
  /** The box's center, or from the precise engine the centroid. */
  cx: number;
  cy: number;
  /** The box's area, or from the precise engine the pixel count. */
  area: number;
  /** From a packet: left, top, right and bottom as sent. */
  raw?: Corners;
  /** From an NXTCam in line mode: the line's two ends. */
  line?: { x1: number; y1: number; x2: number; y2: number };
  /** From the precise engine: degrees of the long axis, above -90 and up to 90, counterclockwise from level. */
  angle?: number;
  /** From the precise engine: area divided by the box's area. */
  fill?: number;
  /** For a taught color: 0–1, how like the taught object it is. */
  match?: number;
  /** For a marker: 0–360 degrees from its rear to its front, counterclockwise from the picture's right. */
  heading?: number;
}

/** Whether objects were measured by their pixels, or are only boxes, as in an AVRcam's packets. */
export type Measure = "pixels" | "boxes";

type Reader<T> = (value: unknown, name: string) => T;

function between(min: number, max: number): Reader<number> {
  return (value, name) => readNumber(value, name, { min, max });
}

function optional<T>(read: Reader<T>): Reader<T | undefined> {
  return (value, name) => (value === undefined ? undefined : read(value, name));
}

const readPixel = between(0, 1e9);

function readCorners(value: unknown, name: string): Corners {
  const [left, top, right, bottom] = readList(value, name, "four numbers");
  return [readByte(left, name), readByte(top, name), readByte(right, name), readByte(bottom, name)];
}

function readLine(value: unknown, name: string): NonNullable<FrameObject["line"]> {
  const { x1, y1, x2, y2 } = readFields(value, name, "{x1, y1, x2, y2}");
  return { x1: readPixel(x1, "x1"), y1: readPixel(y1, "y1"), x2: readPixel(x2, "x2"), y2: readPixel(y2, "y2") };
}

/** The compiler keeps this in step with `FrameObject`, and so recordings know every field. */
const READERS: { [Key in keyof Required<FrameObject>]: Reader<FrameObject[Key]> } = {
  color: readColorName,
  slot: (value, name) => readNumber(value, name, { min: 1, max: SLOT_COUNT, integer: true }),
  x: readPixel,
  y: readPixel,
  width: readPixel,
  height: readPixel,
  cx: readPixel,
  cy: readPixel,
  area: readPixel,
  raw: optional(readCorners),
  line: optional(readLine),
  angle: optional(between(-90, 90)),
  fill: optional(between(0, 1)),
  heading: optional(between(0, 360)),
  match: optional(between(0, 1)),
};

export function readObject(value: unknown): FrameObject {
  const fields = readFields(value, "Each object", '{color: "red", slot: 1, x: 40, …}');
  const entries = Object.entries(READERS).map(([name, read]) => [name, read(fields[name], name)]);
  return Object.fromEntries(entries.filter(([, field]) => field !== undefined));
}

/** Two objects as one, which has no `raw`, `line` or `heading`. */
export function joinObjects(a: FrameObject, b: FrameObject, measure: Measure): FrameObject {
  // The parts' second moments are gone, so the larger part's angle stands for the whole.
  const { color, slot, angle, match } = a.area >= b.area ? a : b;
  const box = union(a, b);
  const area = measure === "boxes" ? areaOf(box) : a.area + b.area;
  const centerAlong = (key: "cx" | "cy"): number =>
    measure === "boxes" ? centerOf(box)[key] : round((a[key] * a.area + b[key] * b.area) / area, 2);
  const joined: FrameObject = { color, slot, ...box, cx: centerAlong("cx"), cy: centerAlong("cy"), area };
  if (angle !== undefined) joined.angle = angle;
  if (measure === "pixels") joined.fill = round(area / areaOf(box), 3);
  if (match !== undefined) joined.match = match;
  return joined;
}

/** Nodes downstream may change what they get, so nothing in a copy is shared. */
export function copyObject<T extends FrameObject>(object: T): T {
  const copy = Object.assign({}, object);
  for (const key in copy) {
    const value = copy[key];
    if (typeof value === "object" && value) copy[key] = Object.assign(Array.isArray(value) ? [] : {}, value);
  }
  return copy;
}
