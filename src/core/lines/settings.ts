import { type Fields, isUnset, readChoice, readNumber, refuseUnknownFields } from "../../base/validate";
import { readColorName } from "../../vision/color/read-colors";
import { readTape, type Tape } from "../../vision/lines/tape";

const TURNS = ["straight", "left", "right"] as const;

export type Turn = (typeof TURNS)[number];

export interface LineSettings {
  tape: Tape;
  /** For a camera that sends only boxes. */
  color: string;
  turn: Turn;
  /** In picture heights along the line. */
  lookAhead: number;
  maxRate: number;
}

export const readTurn = (value: unknown, name: string): Turn => readChoice(value, name, TURNS);

export function readLineSettings(fields: Fields): LineSettings {
  return {
    tape: readTape(fields.tape),
    color: isUnset(fields.color) ? "" : readColorName(fields.color),
    turn: readTurn(fields.turn, "turn"),
    lookAhead: readNumber(fields.lookAhead, "lookAhead", { min: 0.05, max: 2 }, 0.5),
    maxRate: readNumber(fields.maxRate, "maxRate", { min: 0, max: 1000 }, 0),
  };
}

/** The settings with some of them replaced. `null` puts one back to its default. */
export function changeLineSettings(settings: LineSettings, changes: Fields): LineSettings {
  refuseUnknownFields(changes, [...Object.keys(settings), "nextTurn"], "The settings object");
  return readLineSettings({ ...settings, ...changes });
}
