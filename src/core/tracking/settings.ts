import { invalid } from "../../base/errors";
import { type Fields, isUnset, readChoice, readList, readNumber, refuseUnknownFields } from "../../base/validate";
import { readColorName } from "../../vision/color/read-colors";
import { USUAL_LOST_AFTER } from "../identity/identities";
import { type Region, readTrackRegion } from "./region";

const SORT_ORDERS = ["largest", "centermost", "leftmost", "rightmost", "highest", "lowest", "oldest", "best"] as const;

export type SortOrder = (typeof SORT_ORDERS)[number];

export interface TrackSettings {
  output: "frame" | "target";
  /** Names to keep; empty keeps all. */
  colors: string[];
  minArea: number;
  /** 0 for no limit. */
  maxArea: number;
  region: Region | undefined;
  /** -1 is off. Undefined leaves it to the kind of frame. */
  merge: number | undefined;
  sort: SortOrder;
  limit: number;
  maxRate: number;
  lostAfter: number;
}

const MAX_NAMES = 64;

function readNames(value: unknown): string[] {
  if (isUnset(value)) return [];
  // A color may be named "[1]" or "{x}", but a list in JSON has quotes or is empty.
  const isPlainText = typeof value === "string" && !/^\s*\[\s*["'\]]/.test(value);
  const names = isPlainText
    ? value.split(",", MAX_NAMES + 1)
    : readList(value, "colors", 'a list of names such as ["red"]');
  if (names.length > MAX_NAMES)
    throw invalid(`colors has over ${MAX_NAMES} names, and a camera only 8 colors. Remove some.`);
  return names.filter((name) => !isUnset(name)).map(readColorName);
}

export function readTrackSettings(fields: Fields): TrackSettings {
  return {
    output: readChoice(fields.output, "output", ["frame", "target"]),
    colors: readNames(fields.colors),
    minArea: readNumber(fields.minArea, "minArea", { min: 0, max: 1e9 }, 0),
    maxArea: readNumber(fields.maxArea, "maxArea", { min: 0, max: 1e9 }, 0),
    region: isUnset(fields.region) ? undefined : readTrackRegion(fields.region),
    merge: isUnset(fields.merge)
      ? undefined
      : readNumber(fields.merge, "merge", { min: -1, max: 10_000, integer: true }),
    sort: readChoice(fields.sort, "sort", SORT_ORDERS),
    limit: readNumber(fields.limit, "limit", { min: 0, max: 1000, integer: true }, 0),
    maxRate: readNumber(fields.maxRate, "maxRate", { min: 0, max: 1000 }, 0),
    lostAfter: readNumber(fields.lostAfter, "lostAfter", { min: 0, max: 3_600_000 }, USUAL_LOST_AFTER),
  };
}

/** The settings with some of them replaced. `null` puts one back to its default. */
export function changeTrackSettings(settings: TrackSettings, changes: Fields): TrackSettings {
  refuseUnknownFields(changes, Object.keys(settings), "The settings object");
  return readTrackSettings({ ...settings, ...changes });
}
