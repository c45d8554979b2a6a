import { invalid } from "../../base/errors";
import { isUnset, quote } from "../../base/validate";

/** Each command, with its two letters on the wire if it has any. */
const OPCODES = {
  ping: "pg",
  version: "gv",
  status: null,
  startTracking: "et",
  stopTracking: "dt",
  setColors: "sm",
  getColors: null,
  teach: null,
  teachTape: null,
  setSensor: null,
  setRegisters: "cr",
  startRecording: null,
  stopRecording: null,
  disconnect: null,
  connect: null,
  trackObjects: "to",
  trackLines: "tl",
  reset: "rs",
  raw: null,
};

export type CommandName = keyof typeof OPCODES;

export const COMMAND_NAMES = Object.keys(OPCODES) as readonly CommandName[];

/** Takes a command's name or its two letters on the wire, in any letter case. */
export function readCommandName(value: unknown): CommandName {
  if (isUnset(value)) {
    throw invalid('No command was given. Choose one in the node, or send its name, such as "ping", in msg.command.');
  }
  const wanted = typeof value === "string" ? value.trim().toLowerCase() : "";
  const name = COMMAND_NAMES.find((each) => wanted === each.toLowerCase() || wanted === OPCODES[each]);
  if (name) return name;
  if (wanted === "df" || wanted === "snapshot")
    throw invalid("A snapshot is not a command. Use an avrcam-snapshot node.");
  throw invalid(`There is no command ${quote(value)}. Use one of: ${COMMAND_NAMES.join(", ")}.`);
}
