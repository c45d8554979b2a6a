import { isAnyArrayBuffer } from "node:util/types";
import { type Fields, isFields, quote } from "../../base/validate";
import { interpolate } from "../pixels/bayer";
import type { Picture } from "../pixels/picture";
import { decodeByr } from "./byr";
import { badPicture, explainNonPicture, formatOf, type PictureFormat, readAsText } from "./formats";
import { checkByteCount, checkPixelCount } from "./limits";

export interface EncodedPicture {
  format: PictureFormat;
  bytes: Buffer;
}

const MAX_WRAPPINGS = 5;
const HEAD_LENGTH = 2048;
const DATA_URL_START = /^\s*data:[^,]*?(;base64)?,/i;
const BASE64 = /^[\w+/=\s-]+$/;
const JSON_START = /^\s*\{\s*"/;

/** The bytes of a Buffer, of any typed array, or of a Buffer that went through JSON. */
export function bytesOf(value: unknown): Buffer | undefined {
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (isAnyArrayBuffer(value)) return Buffer.from(value);
  const list = isFields(value) && value.type === "Buffer" ? value.data : value;
  if (!Array.isArray(list) || typeof list[0] !== "number") return undefined;
  checkByteCount(list.length);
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
function copyOf(picture: Picture): Picture {
  checkByteCount(picture.data.length);
  return { ...picture, data: Buffer.from(picture.data) };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw explainNonPicture(text.slice(0, HEAD_LENGTH));
  }
}

/** Takes off one layer of text. `wholeText` is asked only once the start has shown that it is worth it. */
function unwrapText(head: string, length: number, wholeText: () => string): unknown {
  checkByteCount((length * 3) / 4 - head.length);
  if (JSON_START.test(head)) return parseJson(wholeText());
  const [prefix = "", base64Marker] = DATA_URL_START.exec(head) ?? [];
  if (/svg/i.test(prefix)) throw explainNonPicture("<svg");
  if (!base64Marker && (prefix || !BASE64.test(head))) throw explainNonPicture(head);
  const bytes = Buffer.from(wholeText().slice(prefix.length), "base64");
  // Most words and paths are valid base64 too.
  if (!prefix && !formatOf(bytes) && !decodeByr(bytes) && bytes[0] !== "<".charCodeAt(0)) throw explainNonPicture(head);
  return bytes;
}

// UTF-8 decoding leaves this in place of each byte that it cannot read. Compressed data holds it once in 16 MB.
function wasText(bytes: Buffer): boolean {
  const head = bytes.subarray(0, HEAD_LENGTH);
  const first = head.indexOf("\uFFFD");
  return first >= 0 && head.includes("\uFFFD", first + 1);
}

function readWrapped(payload: unknown, wrappings: number): Picture | EncodedPicture {
  if (payload === undefined || payload === null) throw explainNonPicture("");
  const unwrapped = (inner: unknown): Picture | EncodedPicture => {
    if (wrappings === MAX_WRAPPINGS)
      throw badPicture("The picture is wrapped too deeply. Send its bytes in msg.payload.");
    return readWrapped(inner, wrappings + 1);
  };
  if (typeof payload === "string")
    return unwrapped(unwrapText(payload.slice(0, HEAD_LENGTH), payload.length, () => payload));
  const bytes = bytesOf(payload);
  if (bytes) {
    checkByteCount(bytes.length);
    const format = formatOf(bytes);
    if (format && format !== "BMP" && wasText(bytes)) throw readAsText();
    if (format) return { format, bytes };
    const mosaic = decodeByr(bytes);
    if (mosaic) return interpolate(mosaic);
    return unwrapped(unwrapText(bytes.toString("utf8", 0, HEAD_LENGTH), bytes.length, () => bytes.toString("utf8")));
  }
  if (isFields(payload)) {
    if (payload.bitmap !== undefined || payload.image !== undefined) return unwrapped(payload.bitmap ?? payload.image);
    if ("width" in payload && "data" in payload) return copyOf(readPixels(payload));
  }
  throw badPicture(
    `The payload is ${quote(payload)}, not a picture. Send a picture file as a Buffer, base64 or a data URL, or raw pixels as {width, height, data}.`,
  );
}

/** Finds the picture in a payload, however it is wrapped. It decodes no picture file, and opens no path or address. */
export function readPayload(payload: unknown): Picture | EncodedPicture {
  return readWrapped(payload, 0);
}
