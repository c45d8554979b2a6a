import { invalid } from "../base/errors";
import { type Fields, isUnset, quote, readBoolean, readNumber, readText } from "../base/validate";

export interface StreamSettings {
  /** Starts with a slash, and has no ending. */
  path: string;
  overlay: boolean;
  maxRate: number;
  maxWidth: number;
  quality: number;
}

const PATH = /^(\/[\w~-][\w.~-]*)+$/;

function readPath(value: unknown): string {
  const text = isUnset(value) ? "/camera" : readText(value, "path", "a path such as /camera");
  const path = text.replace(/^\/?/, "/").replace(/\.mjpg$|\.jpg$|\/$/i, "");
  if (PATH.test(path)) return path;
  throw invalid(
    `path must be like /camera, with only letters, digits, - and _ between its slashes, but it is ${quote(text)}.`,
  );
}

export function readStreamSettings(fields: Fields): StreamSettings {
  return {
    path: readPath(fields.path),
    overlay: readBoolean(fields.overlay, "overlay", true),
    maxRate: readNumber(fields.maxRate, "maxRate", { min: 0.1, max: 60 }, 15),
    maxWidth: readNumber(fields.maxWidth, "maxWidth", { min: 80, max: 1920, integer: true }, 640),
    quality: readNumber(fields.quality, "quality", { min: 1, max: 100, integer: true }, 75),
  };
}
