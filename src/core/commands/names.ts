import { invalid } from "../../base/errors";
import { isUnset, quote } from "../../base/validate";

export const COMMAND_NAMES = [
  "ping",
  "version",
  "status",
  "startTracking",
  "stopTracking",
  "setColors",
  "getColors",
  "teach",
  "teachTape",
  "setSensor",
  "setRegisters",
  "startRecording",
  "stopRecording",
  "disconnect",
  "connect",
  "trackObjects",
  "trackLines",
  "reset",
  "raw",
] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];

const BY_OPCODE = new Map<string, CommandName>([
  ["pg", "ping"],
  ["gv", "version"],
  ["rs", "reset"],
  ["et", "startTracking"],
  ["dt", "stopTracking"],
  ["sm", "setColors"],
  ["cr", "setRegisters"],
  ["to", "trackObjects"],
  ["tl", "trackLines"],
]);

/** Takes a command's name or its two letters on the wire, in any letter case. */
export function readCommandName(value: unknown): CommandName {
  if (isUnset(value)) {
    throw invalid('No command was given. Choose one in the node, or send its name, such as "ping", in msg.command.');
  }
  const wanted = typeof value === "string" ? value.trim().toLowerCase() : "";
  const name = BY_OPCODE.get(wanted) ?? COMMAND_NAMES.find((candidate) => candidate.toLowerCase() === wanted);
  if (name) return name;
  if (wanted === "df" || wanted === "snapshot")
    throw invalid("A snapshot is not a command. Use an avrcam-snapshot node.");
  throw invalid(`There is no command ${quote(value)}. Use one of: ${COMMAND_NAMES.join(", ")}.`);
}
