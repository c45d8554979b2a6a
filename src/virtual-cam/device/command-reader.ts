import { Marker } from "../../core/protocol/messages";

export interface DeviceCommand {
  /** Undefined for a line that the firmware answers with NCK whatever its first letters. */
  opcode: string | undefined;
  values: number[];
  /** With its CR. */
  length: number;
}

const LONGEST_LINE = 256;

function parse(line: string): DeviceCommand {
  const [word = "", ...words] = line.replace(/^\n+/, "").split(" ");
  // An empty word, from a doubled or trailing space, counts as 0.
  const values = words.map((text) => (/^\d*$/.test(text) ? Number(text) : Number.NaN));
  const isValid = line.length < LONGEST_LINE && values.every((value) => value <= 255);
  return { opcode: isValid ? word.slice(0, 2) : undefined, values, length: line.length + 1 };
}

/** Reads a host's bytes as leniently as the firmware does. It holds at most 256 of them. */
export class CommandReader {
  private line = "";

  /** Returns the command that this byte ends. */
  push(byte: number): DeviceCommand | undefined {
    if (byte !== Marker.textEnd) {
      if (this.line.length < LONGEST_LINE) this.line += String.fromCharCode(byte);
      return undefined;
    }
    const command = parse(this.line);
    this.clear();
    return command;
  }

  clear(): void {
    this.line = "";
  }
}
