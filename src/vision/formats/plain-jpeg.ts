import type { Size } from "../../base/geometry";
import { BASELINE, isFrame, START_OF_SCAN, segmentsOf } from "./jpeg-header";

export interface JpegChannel {
  /** Its blocks in each MCU (minimum coded unit). */
  across: number;
  down: number;
  /** The quantization steps, and the Huffman tables of the DC and the AC coefficients. */
  tables: [steps: Buffer, dcCodes: Buffer, acCodes: Buffer];
}

/** A JPEG as cameras stream them: 8-bit YCbCr in one scan, with no rotation or color profile to heed. */
export interface PlainJpeg extends Size {
  channels: JpegChannel[];
  /** MCUs between restart markers, or 0 for none. */
  interval: number;
  scan: Buffer;
}

/** By their ids. */
type Tables = Map<number, Buffer>;

const HUFFMAN_TABLES = 0xc4;
const QUANTIZATION_TABLES = 0xdb;
const RESTART_INTERVAL = 0xdd;
const EXIF_PROFILE_ADOBE = [0xe1, 0xe2, 0xee];
const AC_CLASS = 0x10;

// The tables of ITU T.81, annex K.3, which Motion JPEG leaves out.
const USUAL_CODES = Buffer.from(
  "AAABBQEBAQEBAQAAAAAAAAAAAQIDBAUGBwgJCgsQAAIBAwMCBAMFBQQEAAABfQECAwAEEQUSITFBBhNRYQcicRQygZGhCCNCscEVUtHwJDNicoIJ" +
    "ChYXGBkaJSYnKCkqNDU2Nzg5OkNERUZHSElKU1RVVldYWVpjZGVmZ2hpanN0dXZ3eHl6g4SFhoeIiYqSk5SVlpeYmZqio6Slpqeoqaqys7S1tre4" +
    "ubrCw8TFxsfIycrS09TV1tfY2drh4uPk5ebn6Onq8fLz9PX29/j5+gEAAwEBAQEBAQEBAQAAAAAAAAECAwQFBgcICQoLEQACAQIEBAMEBwUEBAAB" +
    "AncAAQIDEQQFITEGEkFRB2FxEyIygQgUQpGhscEJIzNS8BVictEKFiQ04SXxFxgZGiYnKCkqNTY3ODk6Q0RFRkdISUpTVFVWV1hZWmNkZWZnaGlq" +
    "c3R1dnd4eXqCg4SFhoeIiYqSk5SVlpeYmZqio6Slpqeoqaqys7S1tre4ubrCw8TFxsfIycrS09TV1tfY2dri4+Tl5ufo6ery8/T19vf4+fo=",
  "base64",
);

/** Adds a segment's tables by their ids. False if one is cut off. */
function addTables(tables: Tables, body: Buffer, lengthAt: (at: number) => number): boolean {
  let at = 0;
  while (at < body.length) {
    const end = at + 1 + lengthAt(at + 1);
    tables.set(body[at]!, body.subarray(at + 1, end));
    at = end;
  }
  return at === body.length;
}

function addCodes(tables: Tables, body: Buffer): boolean {
  return addTables(tables, body, (at) => body.subarray(at, at + 16).reduce((sum, count) => sum + count, 16));
}

const usualCodes = new Map<number, Buffer>();
addCodes(usualCodes, USUAL_CODES);

function channelsOf(frame: Buffer, scan: Buffer, steps: Tables, codes: Tables): JpegChannel[] {
  return [0, 1, 2].flatMap((index): JpegChannel[] => {
    const [id, sampling = 0, stepsId = 0] = frame.subarray(6 + 3 * index);
    const [scanId, codesId = 0] = scan.subarray(1 + 2 * index);
    const [across, down] = [sampling >> 4, sampling & 15];
    const [own, dc, ac] = [steps.get(stepsId), codes.get(codesId >> 4), codes.get(AC_CLASS | (codesId & 15))];
    // Channels that are not YCbCr have letters for ids.
    const isUsual = id === scanId && id! <= 3 && [across, down].every((blocks) => blocks === 1 || blocks === 2);
    return isUsual && own && dc && ac ? [{ across, down, tables: [own, dc, ac] }] : [];
  });
}

/** Undefined for any other JPEG, and for a damaged header. */
export function readPlainJpeg(file: Buffer): PlainJpeg | undefined {
  const [steps, codes] = [new Map<number, Buffer>(), new Map(usualCodes)];
  let frame: Buffer | undefined;
  let interval = 0;
  for (const { code, body } of segmentsOf(file)) {
    if (EXIF_PROFILE_ADOBE.includes(code)) return undefined;
    if (code === HUFFMAN_TABLES && !addCodes(codes, body)) return undefined;
    // Steps of 16 bits have ids from 16.
    if (code === QUANTIZATION_TABLES && !(addTables(steps, body, () => 64) && Math.max(...steps.keys()) < 16))
      return undefined;
    if (code === RESTART_INTERVAL && body.length === 2) interval = body.readUInt16BE();
    if (isFrame(code)) {
      if (frame || !BASELINE.includes(code) || body.length !== 15 || body[0] !== 8) return undefined;
      frame = body;
    }
    if (code !== START_OF_SCAN) continue;
    if (!frame || body.length !== 10) return undefined;
    const [height, width] = [frame.readUInt16BE(1), frame.readUInt16BE(3)];
    const channels = channelsOf(frame, body, steps, codes);
    const scan = file.subarray(body.byteOffset - file.byteOffset + body.length);
    return channels.length === 3 && width * height > 0 ? { width, height, channels, interval, scan } : undefined;
  }
  return undefined;
}
