import { invalid, reasonOf } from "../../base/errors";
import { type Fields, isFields, quote, readByte, readFields, readList, readNumber } from "../../base/validate";
import { type Color, SLOT_COUNT } from "../../vision/color/color";
import { readColorName, readColors } from "../../vision/color/read-colors";
import type { Corners, FrameObject } from "../../vision/objects/object";
import type { Frame } from "../camera/frame";
import type { Entry, RecordedFrame } from "./entry";

const FORMAT = "avrcam-recording";
const VERSION = 1;
const MAX_OBJECTS_IN_FRAME = 256;
const TIME = { min: 0, max: 1e15 };
const PIXELS = { min: 0, max: 1e9 };
const SIDE = { ...PIXELS, min: 1 };

export interface Header {
  time: number;
  colors: readonly Color[];
}

/** What a line after the header holds. */
export type Line = { time: number } & (Omit<Frame, "time"> | { colors: readonly Color[] } | { end: true });

export function encodeHeader(header: Header): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...header })}\n`;
}

export function encodeLine(line: Line): string {
  return `${JSON.stringify(line)}\n`;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    throw invalid(`It is not valid JSON (${reasonOf(thrown)}).`);
  }
}

export function decodeHeader(text: string): Header {
  const fields = text.includes(FORMAT) ? parse(text) : undefined;
  if (!isFields(fields) || fields.format !== FORMAT) throw invalid("It is not the header of an AVRcam recording.");
  if (Number(fields.version) !== VERSION) {
    throw invalid(
      `Its format version is ${quote(fields.version)}, and this release reads ${VERSION}: update the package.`,
    );
  }
  return { time: readNumber(fields.time, "time", TIME), colors: readColors(fields.colors) };
}

function readCorners(value: unknown): Corners {
  const [left, top, right, bottom] = readList(value, "raw", "four numbers");
  return [readByte(left, "raw"), readByte(top, "raw"), readByte(right, "raw"), readByte(bottom, "raw")];
}

function readPixelFields<Key extends string>(fields: Fields, keys: readonly Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, readNumber(fields[key], key, PIXELS)])) as Record<Key, number>;
}

function readObject(value: unknown): FrameObject {
  const fields = readFields(value, "Each object", '{color: "red", slot: 1, x: 40, …}');
  const object: FrameObject = {
    color: readColorName(fields.color),
    slot: readNumber(fields.slot, "slot", { min: 1, max: SLOT_COUNT, integer: true }),
    ...readPixelFields(fields, ["x", "y", "width", "height", "cx", "cy", "area"]),
  };
  if (fields.raw !== undefined) object.raw = readCorners(fields.raw);
  if (isFields(fields.line)) object.line = readPixelFields(fields.line, ["x1", "y1", "x2", "y2"]);
  if (fields.angle !== undefined) object.angle = readNumber(fields.angle, "angle", { min: -90, max: 90 });
  if (fields.fill !== undefined) object.fill = readNumber(fields.fill, "fill", { min: 0, max: 1 });
  return object;
}

function readFrame(fields: Fields): RecordedFrame {
  const objects = readList(fields.objects, "objects", "a list");
  if (objects.length > MAX_OBJECTS_IN_FRAME) throw invalid(`A frame holds at most ${MAX_OBJECTS_IN_FRAME} objects.`);
  return {
    width: readNumber(fields.width, "width", SIDE),
    height: readNumber(fields.height, "height", SIDE),
    objects: objects.map(readObject),
  };
}

export function decodeLine(text: string, header: Header): Omit<Entry, "next"> {
  const fields = readFields(parse(text), "Each line", "{time, width, height, objects}");
  const ms = Math.max(0, readNumber(fields.time, "time", TIME) - header.time);
  if (fields.end === true) return { ms };
  return "colors" in fields ? { ms, colors: readColors(fields.colors) } : { ms, frame: readFrame(fields) };
}
