import { invalid } from "../../base/errors";
import type { Size } from "../../base/geometry";
import { type Fields, isUnset, quote, readBoolean, readChoice, readNumber, readText } from "../../base/validate";
import type { Turn } from "../../vision/pixels/turn";
import { DEFAULT_MIN_AREA } from "../../vision/scanner/blob-scanner";

const SOURCE_NAMES = ["messages", "scene", "url", "device", "file"] as const;

export type SourceName = (typeof SOURCE_NAMES)[number];

export const DEFAULT_STALE_AFTER = 2000;
export const USUAL_TIMEOUT = 10_000;

/** What holds for every source. */
export interface FeedSettings extends Turn {
  source: SourceName;
  /** Messages hold arbitrary pieces of an MJPEG stream. */
  mjpeg: boolean;
  maxWidth: number;
  minArea: number;
  backlog: number;
  staleAfter: number;
}

export function readFeedSettings(fields: Fields): FeedSettings {
  return {
    source: readChoice(fields.source, "source", SOURCE_NAMES),
    mjpeg: readBoolean(fields.mjpeg, "mjpeg", false),
    rotate: Number(
      readChoice(isUnset(fields.rotate) ? "" : String(fields.rotate), "rotate", ["0", "90", "180", "270"]),
    ),
    mirror: readBoolean(fields.mirror, "mirror", false),
    maxWidth: readNumber(fields.maxWidth, "maxWidth", { min: 0, max: 100_000, integer: true }, 640),
    minArea: readNumber(fields.minArea, "minArea", { min: 0, max: 1e9 }, DEFAULT_MIN_AREA),
    backlog: readNumber(fields.backlog, "backlog", { min: 0, max: 1000, integer: true }, 4),
    staleAfter: readNumber(fields.staleAfter, "staleAfter", { min: 0, max: 86_400_000 }, DEFAULT_STALE_AFTER),
  };
}

function readCaptureSize(value: unknown): Size {
  const text = isUnset(value) ? "640x480" : readText(value, "captureSize", "a size such as 640x480");
  const [, width, height] = /^([1-9]\d{1,3}) *[x×*] *([1-9]\d{1,3})$/i.exec(text) ?? [];
  if (!width) throw invalid(`captureSize must be a size such as 640x480, but it is ${quote(text)}.`);
  return { width: Number(width), height: Number(height) };
}

/** A reader for each setting that only some sources have. The form validates with the same ones. */
export const readSourceSetting = {
  device: (value: unknown): string | undefined =>
    isUnset(value) ? undefined : readText(value, "device", "a camera's name or path"),
  captureSize: readCaptureSize,
  frameRate: (value: unknown): number => readNumber(value, "frameRate", { min: 0.1, max: 240 }, 30),
  file: (value: unknown): string => readText(value, "file", "the path of a video or a picture"),
  pollInterval: (value: unknown): number => readNumber(value, "pollInterval", { min: 10, max: 86_400_000 }, 100),
  timeout: (value: unknown): number | undefined =>
    isUnset(value) ? undefined : readNumber(value, "timeout", { min: 100, max: 86_400_000 }),
};
