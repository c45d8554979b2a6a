import type { ColorMap } from "./color-map";
import type { RegisterWrite } from "./registers";

/** The commands that take no arguments. Only the NXTCam knows TO and TL. */
export const Command = {
  ping: "PG",
  getVersion: "GV",
  enableTracking: "ET",
  disableTracking: "DT",
  dumpFrame: "DF",
  reset: "RS",
  trackObjects: "TO",
  trackLines: "TL",
  /** Spoils whatever half command is in the camera's buffer, so that it gets NCK. A bare CR would run it. */
  discardInput: " !",
} as const;

// The firmware's register queue wraps at 8: it would answer ACK and write nothing.
export const MAX_REGISTERS_PER_COMMAND = 7;

export function colorMapCommand(map: ColorMap): string {
  return ["SM", ...map].join(" ");
}

export function registerCommands(writes: readonly RegisterWrite[]): string[] {
  const commands: string[] = [];
  for (let start = 0; start < writes.length; start += MAX_REGISTERS_PER_COMMAND) {
    commands.push(["CR", ...writes.slice(start, start + MAX_REGISTERS_PER_COMMAND).flat()].join(" "));
  }
  return commands;
}

/** The firmware looks only at a command's first two letters. */
export function opcodeOf(command: string): string {
  return command.slice(0, 2);
}

export function hasArguments(command: string): boolean {
  return command !== opcodeOf(command);
}

export function encodeLine(text: string): Buffer {
  return Buffer.from(`${text}\r`, "latin1");
}
