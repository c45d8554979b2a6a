import { isUtf8 } from "node:buffer";
import { isAnyArrayBuffer } from "node:util/types";
import { AvrcamError } from "../../base/errors";
import { parseJson } from "../../base/json";
import { type Fields, isFields, quote } from "../../base/validate";
import { interpolate } from "../pixels/bayer";
import type { Picture } from "../pixels/picture";
import { copyOf } from "../pixels/pool";
import { decodeByr } from "./byr";
import { badPicture, explainNonPicture, formatOf, type PictureFormat, readAsText, refuseUnreadFormat } from "./formats";
import { checkByteCount, checkPixelCount } from "./limits";
import { LongText } from "./long-text";
import { YuvFrame } from "./yuv";

export interface EncodedPicture {
  format: PictureFormat;
  bytes: Buffer;
}

export type UnreadPicture = Picture | EncodedPicture | LongText | YuvFrame;

const MAX_WRAPPINGS = 5;
// As a list of numbers, each byte takes eight or more.
const MAX_LISTED_BYTES = 8 * 1024 * 1024;
const LONG_TEXT_LENGTH = 512 * 1024;
// Copying more would hold up other flows, and no camera's frames are that large.
const MOST_COPIED_BYTES = 9 * 1024 * 1024;
const HEAD_LENGTH = 2048;
const DATA_URL_START = /^\s*data:[^,]*?(;base64)?,/i;
const BASE64 = /^[\w+/=\s-]+$/;
const RAW_PIXELS = /"(width|height|bitmap)"/;
const JSON_START = /^\s*\{\s*"/;

/** The bytes of a Buffer, of any typed array, or of a Buffer that went through JSON. */
export function bytesOf(value: unknown): Buffer | undefined {
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (isAnyArrayBuffer(value)) return Buffer.from(value);
  const list = isFields(value) && value.type === "Buffer" ? value.data : value;
  if (!Array.isArray(list) || typeof list[0] !== "number") return undefined;
  checkListedBytes(list.length);
  return Buffer.from(list);
}

/** Checks raw pixels. The result shares their bytes. */
export function readPixels({ width, height, data }: Fields): Picture {
  const isLength = (value: unknown): value is number => Number.isInteger(value) && Number(value) > 0;
  if (!isLength(width) || !isLength(height)) {
    throw badPicture(
      `Raw pixels need a width and a height of 1 or more, but they are ${quote(width)} and ${quote(height)}.`,
    );
  }
  checkPixelCount({ width, height });
  const bytes = bytesOf(data);
  const channels = (bytes?.length ?? 0) / (width * height);
  if (!bytes || (channels !== 3 && channels !== 4)) {
    const pixels = width * height;
    throw badPicture(
      `Raw pixels of ${width} × ${height} need ${3 * pixels} bytes (RGB) or ${4 * pixels} (RGBA), but data is ${quote(bytes ?? data)}.`,
    );
  }
  return { width, height, channels, data: bytes };
}

// The sender may fill its buffer again while the picture waits or is in view.
function secured(picture: Picture): Picture {
  checkByteCount(picture.data.length);
  return picture.data.length > MOST_COPIED_BYTES ? picture : copyOf(picture);
}

function parseWrapping(text: string): unknown {
  checkListedBytes(8 * text.length);
  try {
    return parseJson(text);
  } catch {
    throw explainNonPicture(text.slice(0, HEAD_LENGTH));
  }
}

function checkListedBytes(length: number): void {
  if (length <= MAX_LISTED_BYTES) return;
  throw new AvrcamError("TOO_LARGE", "The picture is too large to go through JSON. Send it as a Buffer or as base64.");
}

/** Takes off one layer of text. The whole of it is read only once its start has shown that it is worth it. */
function unwrapText(text: string | Buffer): unknown {
  const textUpTo = (end: number): string =>
    typeof text === "string" ? text.slice(0, end) : text.toString("utf8", 0, end);
  const head = textUpTo(HEAD_LENGTH);
  checkByteCount((text.length * 3) / 4 - head.length);
  const isLong = text.length > LONG_TEXT_LENGTH;
  if (JSON_START.test(head))
    return isLong && !RAW_PIXELS.test(head) ? new LongText(text) : parseWrapping(textUpTo(text.length));
  const [prefix = "", base64Marker] = DATA_URL_START.exec(head) ?? [];
  if (/svg/i.test(prefix)) throw explainNonPicture("<svg");
  if (!base64Marker && (prefix || !BASE64.test(head))) throw explainNonPicture(head);
  if (isLong) return new LongText(text);
  const bytes = Buffer.from(textUpTo(text.length).slice(prefix.length), "base64");
  refuseUnreadFormat(bytes);
  // Most words and paths are valid base64 too.
  if (!prefix && !formatOf(bytes) && !decodeByr(bytes) && bytes[0] !== "<".charCodeAt(0)) throw explainNonPicture(head);
  return bytes;
}

// Only these have a signature that lives through being read as text. What comes out of that is valid UTF-8.
function wasText({ format, bytes }: EncodedPicture): boolean {
  return (format === "GIF" || format === "WebP") && isUtf8(bytes) && bytes.includes("\uFFFD");
}

function readWrapped(payload: unknown, wrappings: number): UnreadPicture {
  if (payload === undefined || payload === null) throw explainNonPicture("");
  if (payload instanceof LongText || payload instanceof YuvFrame) return payload;
  const unwrapped = (inner: unknown): UnreadPicture => {
    if (wrappings === MAX_WRAPPINGS)
      throw badPicture("The picture is wrapped too deeply. Send its bytes in msg.payload.");
    return readWrapped(inner, wrappings + 1);
  };
  if (typeof payload === "string") return unwrapped(unwrapText(payload));
  const bytes = bytesOf(payload);
  if (bytes) {
    checkByteCount(bytes.length);
    const format = formatOf(bytes);
    if (format && wasText({ format, bytes })) throw readAsText();
    if (format) return { format, bytes };
    const mosaic = decodeByr(bytes);
    if (mosaic) return interpolate(mosaic);
    refuseUnreadFormat(bytes);
    return unwrapped(unwrapText(bytes));
  }
  if (isFields(payload)) {
    if (payload.bitmap !== undefined || payload.image !== undefined) return unwrapped(payload.bitmap ?? payload.image);
    if ("width" in payload && "data" in payload) return secured(readPixels(payload));
  }
  throw badPicture(
    `The payload is ${quote(payload)}, not a picture. Send a picture file as a Buffer, base64 or a data URL, or raw pixels as {width, height, data}.`,
  );
}

/** Finds the picture in a payload, however it is wrapped. It decodes no picture file, and opens no path or address. */
export function readPayload(payload: unknown): UnreadPicture {
  return readWrapped(payload, 0);
}

export function byteLengthOf(source: UnreadPicture): number {
  if (source instanceof LongText) return source.text.length;
  if (source instanceof YuvFrame) return source.picture.data.length;
  return ("data" in source ? source.data : source.bytes).length;
}
