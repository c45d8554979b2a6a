import type { Fields } from "../../base/validate";
import { readBoolean, readChoice, readNumber } from "../../base/validate";
import { DEFAULT_MIN_AREA } from "../../vision/scanner/find-objects";

const SOURCE_NAMES = ["messages", "scene", "url"] as const;

export type SourceName = (typeof SOURCE_NAMES)[number];

export const DEFAULT_STALE_AFTER = 2000;

/** What holds for every source. */
export interface FeedSettings {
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
    maxWidth: readNumber(fields.maxWidth, "maxWidth", { min: 0, max: 100_000, integer: true }, 640),
    minArea: readNumber(fields.minArea, "minArea", { min: 0, max: 1e9 }, DEFAULT_MIN_AREA),
    backlog: readNumber(fields.backlog, "backlog", { min: 0, max: 1000, integer: true }, 4),
    staleAfter: readNumber(fields.staleAfter, "staleAfter", { min: 0, max: 86_400_000 }, DEFAULT_STALE_AFTER),
  };
}
