import {
  type Fields,
  fromBytes,
  fromJsonText,
  isFields,
  readBoolean,
  readFields,
  readNumber,
  readText,
} from "../../base/validate";
import { teachTape } from "../../vision/lines/teach-tape";
import type { LessonSettings } from "../camera/camera";
import { decodeColorFile } from "../colors/color-file";
import { ColorSet } from "../colors/color-set";
import { COLOR_MAP_LENGTH } from "../protocol/color-map";
import { readRegisterWrites, readSensorSettings } from "../protocol/registers";
import { statusWith, viewsOf } from "../zones/zone";
import type { CameraService } from "./camera-service";
import { type CommandName, readCommandName } from "./names";

export interface CommandResult extends Fields {
  command: string;
  /** From the request to the result, with the time that it waited its turn. */
  ms: number;
}

/** Resolves with the fields that it adds to the result, if any. */
type Handler = (target: CameraService, argument: unknown) => Promise<unknown>;

function readColorArgument(argument: unknown): ColorSet {
  const isText = typeof argument === "string" && /^\s*([[{]|#aNXTCam)/.test(argument);
  const isFile = argument instanceof Uint8Array && argument.length !== COLOR_MAP_LENGTH;
  if (isText || isFile) return decodeColorFile(argument);
  // The result of getColors, or a parsed color file.
  return ColorSet.read(isFields(argument) && "colors" in argument ? argument.colors : argument);
}

async function setColors({ camera }: CameraService, argument: unknown): Promise<Fields> {
  const colorSet = readColorArgument(argument);
  await camera.setColors(colorSet.source);
  return { colors: colorSet.colors };
}

function setRegisters({ camera }: CameraService, given: unknown): Promise<void> {
  const argument = fromJsonText(given, "The argument");
  const fields = Array.isArray(argument)
    ? { registers: argument }
    : readFields(argument, "The argument", "{registers: [[6, 128]]}");
  const force = readBoolean(fields.force, "force", false);
  return camera.setRegisters(readRegisterWrites(fields.registers, force), force);
}

/** Learns the tape at `{x, y}` of a new snapshot. It sets nothing: the result is for a line node. */
async function teachTapeOn({ camera }: CameraService, given: unknown): Promise<Fields> {
  const fields = readFields(given, "The spot on the tape", "{x: 160, y: 200}");
  const [x, y] = ["x", "y"].map((key) => readNumber(fields[key], key, { min: 0, max: 100_000 })) as [number, number];
  return { tape: teachTape((await camera.snapshot()).picture, [x, y]) };
}

/** Any other payload, such as an inject node's timestamp, gives no name. */
function recordingNameIn(given: unknown): unknown {
  const argument = fromBytes(fromJsonText(given, "The argument"));
  if (isFields(argument)) return argument.name;
  return typeof argument === "string" ? argument : undefined;
}

const HANDLERS: Record<CommandName, Handler> = {
  ping: ({ camera }) => camera.ping(),
  version: async ({ camera }) => ({ version: await camera.version() }),
  reset: ({ camera }) => camera.reset(),
  status: async ({ camera, zones }) => ({
    ...statusWith(zones, camera),
    ...(zones.size > 0 && { zones: viewsOf(zones) }),
  }),
  startTracking: ({ camera }) => camera.startTracking(),
  stopTracking: ({ camera }) => camera.stopTracking(),
  setColors,
  getColors: async ({ camera }) => ({ colors: camera.colors }),
  teach: ({ camera }, argument) => camera.teach(argument as LessonSettings),
  teachTape: teachTapeOn,
  setSensor: ({ camera }, argument) => camera.setSensor(readSensorSettings(argument)),
  setRegisters,
  startRecording: ({ recorder }, argument) => recorder.start(recordingNameIn(argument)),
  stopRecording: ({ recorder }) => recorder.stop(),
  trackObjects: ({ camera }) => camera.setTrackingMode("objects"),
  trackLines: ({ camera }) => camera.setTrackingMode("lines"),
  raw: ({ camera }, argument) =>
    camera.raw(readText(fromBytes(argument), "A raw command", 'a line such as "CR 6 128"')),
  disconnect: ({ camera }) => camera.disconnect(),
  connect: ({ camera }) => camera.connect(),
};

export async function runCommand(target: CameraService, name: unknown, argument: unknown): Promise<CommandResult> {
  const command = readCommandName(fromBytes(name));
  const startedAt = performance.now();
  const details = await HANDLERS[command](target, argument);
  return { command, ms: Math.round(performance.now() - startedAt), ...(typeof details === "object" ? details : {}) };
}
