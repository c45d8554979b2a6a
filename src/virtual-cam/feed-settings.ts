import { type Fields, readBoolean, readChoice, readNumber } from "../base/validate";
import { DEFAULT_MIN_AREA } from "../vision/scanner/find-objects";

export interface FeedSettings {
  source: "messages" | "scene" | "url";
  /** Messages hold arbitrary pieces of an MJPEG stream. */
  mjpeg: boolean;
  maxWidth: number;
  minArea: number;
  backlog: number;
  staleAfter: number;
}

export function readFeedSettings(fields: Fields): FeedSettings {
  return {
    source: readChoice(fields.source, "source", ["messages", "scene", "url"]),
    mjpeg: readBoolean(fields.mjpeg, "mjpeg", false),
    maxWidth: readNumber(fields.maxWidth, "maxWidth", { min: 0, max: 100_000, integer: true }, 640),
    minArea: readNumber(fields.minArea, "minArea", { min: 0, max: 1e9 }, DEFAULT_MIN_AREA),
    backlog: readNumber(fields.backlog, "backlog", { min: 0, max: 1000, integer: true }, 4),
    staleAfter: readNumber(fields.staleAfter, "staleAfter", { min: 0, max: 86_400_000 }, 2000),
  };
}
