import { invalid } from "../../base/errors";
import { fromJsonText, isFields, isUnset, quote, readChoice, readNumber } from "../../base/validate";
import { readRgb } from "../color/look";
import type { Rgb } from "../pixels/picture";

/** What a click on the tape has shown. */
export interface TaughtTape {
  kind: "dark" | "light" | "colored";
  color: Rgb;
  floor: Rgb;
  /** In picture widths. */
  width: number;
  /** How far it stands out from the floor, as `contrastsOf` measures it. */
  contrast: number;
}

export type Tape = "dark" | "light" | TaughtTape;

export const isColored = (tape: Tape): boolean => typeof tape === "object" && tape.kind === "colored";

export function readTape(given: unknown): Tape {
  if (isUnset(given)) return "dark";
  const value = fromJsonText(given, "tape");
  if (value === "dark" || value === "light") return value;
  if (!isFields(value))
    throw invalid(`tape must be "dark", "light", or what a click on the tape gives, but it is ${quote(value)}.`);
  return {
    kind: readChoice(value.kind, "The tape's kind", ["dark", "light", "colored"]),
    color: readRgb(value.color, "The tape's color"),
    floor: readRgb(value.floor, "The tape's floor"),
    width: readNumber(value.width, "The tape's width", { min: 0.001, max: 1 }),
    contrast: readNumber(value.contrast, "The tape's contrast", { min: 0.001, max: 100 }),
  };
}
