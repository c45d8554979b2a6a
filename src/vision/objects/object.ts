import { type Box, centerOf, round, union } from "../../base/geometry";
import { type Fields, readByte, readFields, readList, readNumber } from "../../base/validate";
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

/** Two objects that become one, and the box around both. */
interface Joining {
  larger: FrameObject;
  smaller: FrameObject;
  box: Box;
  measure: Measure;
}

interface Field<T> {
  /** Validates it in a file. */
  read(value: unknown, name: string): T;
  /** Its value for two objects together. Without this, a merged object lacks it. */
  join?(parts: Joining): T | undefined;
  isOptional?: true;
}

const between =
  (min: number, max: number) =>
  (value: unknown, name: string): number =>
    readNumber(value, name, { min, max });
const readPixel = between(0, 1e9);

function readCorners(value: unknown, name: string): Corners {
  const [left, top, right, bottom] = readList(value, name, "four numbers");
  return [readByte(left, name), readByte(top, name), readByte(right, name), readByte(bottom, name)];
}

function readLine(value: unknown, name: string): NonNullable<FrameObject["line"]> {
  const { x1, y1, x2, y2 } = readFields(value, name, "{x1, y1, x2, y2}");
  return { x1: readPixel(x1, "x1"), y1: readPixel(y1, "y1"), x2: readPixel(x2, "x2"), y2: readPixel(y2, "y2") };
}

const pixelsOf = ({ larger, smaller }: Joining): number => larger.area + smaller.area;
const boxAreaOf = ({ box }: Joining): number => box.width * box.height;

function centerAlong(key: "cx" | "cy"): Field<number> {
  const join = (parts: Joining): number => {
    const { larger, smaller, box, measure } = parts;
    if (measure === "boxes") return centerOf(box)[key];
    return round((larger[key] * larger.area + smaller[key] * smaller.area) / pixelsOf(parts), 2);
  };
  return { read: readPixel, join };
}

/** The compiler keeps this in step with `FrameObject`, and so recordings and merging know every field. */
const FIELDS: { [Key in keyof FrameObject]-?: Field<NonNullable<FrameObject[Key]>> } = {
  color: { read: readColorName, join: ({ larger }) => larger.color },
  slot: {
    read: (value, name) => readNumber(value, name, { min: 1, max: SLOT_COUNT, integer: true }),
    join: ({ larger }) => larger.slot,
  },
  x: { read: readPixel, join: ({ box }) => box.x },
  y: { read: readPixel, join: ({ box }) => box.y },
  width: { read: readPixel, join: ({ box }) => box.width },
  height: { read: readPixel, join: ({ box }) => box.height },
  cx: centerAlong("cx"),
  cy: centerAlong("cy"),
  area: { read: readPixel, join: (parts) => (parts.measure === "boxes" ? boxAreaOf(parts) : pixelsOf(parts)) },
  raw: { read: readCorners, isOptional: true },
  line: { read: readLine, isOptional: true },
  // The parts' second moments are gone, so the larger part's angle stands for the whole.
  angle: { read: between(-90, 90), join: ({ larger }) => larger.angle, isOptional: true },
  fill: {
    read: between(0, 1),
    join: (parts) => (parts.measure === "boxes" ? undefined : round(pixelsOf(parts) / boxAreaOf(parts), 3)),
    isOptional: true,
  },
  heading: { read: between(0, 360), isOptional: true },
  match: { read: between(0, 1), join: ({ larger }) => larger.match, isOptional: true },
};

function objectFrom(valueOfField: (field: Field<unknown>, name: string) => unknown): FrameObject {
  const object: Fields = {};
  for (const [name, field] of Object.entries(FIELDS)) {
    const value = valueOfField(field, name);
    if (value !== undefined) object[name] = value;
  }
  return object as unknown as FrameObject;
}

export function readObject(value: unknown): FrameObject {
  const fields = readFields(value, "Each object", '{color: "red", slot: 1, x: 40, …}');
  return objectFrom(({ read, isOptional }, name) =>
    isOptional && fields[name] === undefined ? undefined : read(fields[name], name),
  );
}

export function joinObjects(a: FrameObject, b: FrameObject, measure: Measure): FrameObject {
  const [larger, smaller] = a.area >= b.area ? [a, b] : [b, a];
  const parts = { larger, smaller, box: union(a, b), measure };
  return objectFrom(({ join }) => join?.(parts));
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
