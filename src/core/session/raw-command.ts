import { invalid } from "../../base/errors";
import { quote, readByte, readText } from "../../base/validate";
import type { Camera, RawReply } from "../camera/camera";
import { readColorMap } from "../protocol/color-map";
import { Command, opcodeOf } from "../protocol/commands";
import { readRegisterWrites } from "../protocol/registers";

const LONGEST_LINE = 256;

function readLine(value: unknown): string {
  const line = readText(value, "A raw command", 'a line such as "CR 6 128"').toUpperCase();
  // The firmware skips other characters, so that ">CR 17 1" would get past the guards here and still run.
  if (line.length > LONGEST_LINE || !/^[A-Z]{2}[A-Z\d ]*$/.test(line)) {
    throw invalid(
      `The raw command ${quote(line)} must start with two letters, and have at most ${LONGEST_LINE} letters, digits and spaces. Send commands one by one.`,
    );
  }
  return line;
}

function argumentsOf(line: string): number[] {
  const [opcode, ...words] = line.split(/ +/);
  if (opcode !== opcodeOf(line)) throw invalid(`The raw command ${quote(line)} needs a space after its two letters.`);
  return words.map((word, index) => readByte(word, `Argument ${index + 1} of ${opcode}`));
}

function pairsOf(values: readonly number[]): number[][] {
  return values.flatMap((_, index) => (index % 2 === 0 ? [values.slice(index, index + 2)] : []));
}

/** Runs a command line through the named operation that it stands for, so that it gets the same guards. */
export async function runRawCommand(
  value: unknown,
  camera: Camera,
  sendAsItIs: (line: string) => Promise<void>,
): Promise<RawReply> {
  const line = readLine(value);
  if (opcodeOf(line) === Command.getVersion) return { reply: "ACK", version: await camera.version() };
  const guarded: Record<string, () => Promise<unknown>> = {
    SM: () => camera.setColors(readColorMap(argumentsOf(line))),
    CR: () => camera.setRegisters(readRegisterWrites(pairsOf(argumentsOf(line)), false)),
    [Command.enableTracking]: () => camera.startTracking(),
    [Command.disableTracking]: () => camera.stopTracking(),
    [Command.dumpFrame]: () => camera.snapshot(),
    [Command.trackObjects]: () => camera.setTrackingMode("objects"),
    [Command.trackLines]: () => camera.setTrackingMode("lines"),
  };
  await (guarded[opcodeOf(line)]?.() ?? sendAsItIs(line));
  return { reply: "ACK" };
}
