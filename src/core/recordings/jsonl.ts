import { invalid, reasonOf } from "../../base/errors";
import { readSize } from "../../base/geometry";
import { parseJson } from "../../base/json";
import { type Fields, isFields, quote, readChoice, readFields, readList, readNumber } from "../../base/validate";
import type { Color } from "../../vision/color/color";
import { readColors } from "../../vision/color/read-colors";
import { readObject } from "../../vision/objects/object";
import type { Frame, Framing } from "../camera/frame";
import type { Entry, RecordedFrame } from "./entry";

const FORMAT = "avrcam-recording";
const VERSION = 1;
const MAX_OBJECTS_IN_FRAME = 256;
const TIME = { min: 0, max: 1e15 };
const SIDE = { min: 1, max: 1e9 };

export interface Header {
  time: number;
  colors: readonly Color[];
}

/** What a line after the header holds. */
export type Line = { time: number } & (
  | (Omit<Frame, "time"> & Partial<Framing>)
  | { colors: readonly Color[] }
  | { end: true }
);

export function encodeHeader(header: Header): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...header })}\n`;
}

export function encodeLine(line: Line): string {
  return `${JSON.stringify(line)}\n`;
}

function parse(text: string): unknown {
  try {
    return parseJson(text);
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

function readFrame(fields: Fields): RecordedFrame {
  const objects = readList(fields.objects, "objects", "a list");
  if (objects.length > MAX_OBJECTS_IN_FRAME) throw invalid(`A frame holds at most ${MAX_OBJECTS_IN_FRAME} objects.`);
  const size = readSize(fields, SIDE);
  const read = objects.map(readObject);
  // Older recordings do not say how objects were measured, but only a packet's have `raw`.
  const measure = readChoice(fields.measure ?? (read[0]?.raw && "boxes"), "measure", ["pixels", "boxes"]);
  const view = fields.view === undefined ? size : readSize(readFields(fields.view, "view", "{width, height}"), SIDE);
  return { ...size, objects: read, measure, view };
}

export function decodeLine(text: string, header: Header): Omit<Entry, "next"> {
  const fields = readFields(parse(text), "Each line", "{time, width, height, objects}");
  const ms = Math.max(0, readNumber(fields.time, "time", TIME) - header.time);
  if (fields.end === true) return { ms };
  return "colors" in fields ? { ms, colors: readColors(fields.colors) } : { ms, frame: readFrame(fields) };
}
