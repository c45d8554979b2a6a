import { type Fields, readChoice, readNumber } from "../../base/validate";
import { readTrackSettings, type TrackSettings } from "../tracking/settings";
import { readPoints, SHAPES, type ZoneShape } from "./shape";

const DEFAULT_HOLD_FOR = 200;

export interface ZoneSettings extends ZoneShape {
  name: string;
  holdFor: number;
  tracking: TrackSettings;
}

export function readZoneSettings(fields: Fields): ZoneSettings {
  const { name, colors, minArea, maxArea, merge } = fields;
  const shape = readChoice(fields.shape, "shape", SHAPES);
  const holdFor = readNumber(fields.holdFor, "holdFor", { min: 0, max: 86_400_000 }, DEFAULT_HOLD_FOR);
  const tracking = readTrackSettings({ colors, minArea, maxArea, merge });
  // An object keeps its id for as long as it counts as being in the area.
  if (shape === "area") tracking.lostAfter = Math.max(tracking.lostAfter, holdFor);
  return { name: String(name || shape), shape, points: readPoints(shape, fields.points), holdFor, tracking };
}
