import type { Size } from "../../base/geometry";

export interface JpegHeader extends Size {
  /** Samples a pixel: 1.5 for the usual 4:2:0, and 3 where no color is thinned out. */
  samplesPerPixel: number;
  /** It comes in several scans, as a progressive one does, so a decoder must hold all of it at once. */
  isMultiScan: boolean;
}

export const BASELINE = [0xc0, 0xc1];
const NOT_FRAMES = [0xc4, 0xc8, 0xcc];
export const START_OF_SCAN = 0xda;
const MOST_STEPS = 100_000;

export const isFrame = (code: number): boolean => code >= 0xc0 && code <= 0xcf && !NOT_FRAMES.includes(code);
const hasLength = (code: number): boolean => code > 1 && code < 0xff && (code < 0xd0 || code > 0xd9);

export function* segmentsOf(file: Buffer): Generator<{ code: number; body: Buffer }> {
  // Decoders pass over stray bytes between segments, and webcams send them.
  let at = file.indexOf(0xff, 2);
  for (let steps = 0; at >= 0 && at + 4 <= file.length && steps < MOST_STEPS; steps++) {
    const code = file[at + 1]!;
    const end = hasLength(code) ? at + 2 + file.readUInt16BE(at + 2) : at + 1;
    if (hasLength(code)) yield { code, body: file.subarray(at + 4, end) };
    at = file.indexOf(0xff, end);
  }
}

/** Undefined if the file is damaged or ends before its first scan. */
export function readJpegHeader(file: Buffer): JpegHeader | undefined {
  let frame: { code: number; body: Buffer } | undefined;
  for (const { code, body } of segmentsOf(file)) {
    if (isFrame(code) && body.length >= 9) frame ??= { code, body };
    if (code !== START_OF_SCAN) continue;
    if (!frame) return undefined;
    const channels = frame.body[5]!;
    const samples = Array.from({ length: channels }, (_, index) => {
      const sampling = frame?.body[7 + 3 * index] ?? 0x11;
      return (sampling >> 4) * (sampling & 0xf);
    });
    return {
      height: frame.body.readUInt16BE(1),
      width: frame.body.readUInt16BE(3),
      samplesPerPixel: samples.reduce((sum, count) => sum + count, 0) / Math.max(1, ...samples),
      isMultiScan: !BASELINE.includes(frame.code) || body[0] !== channels,
    };
  }
  return undefined;
}
