import { existsSync } from "node:fs";
import { readdir, readFile, realpath } from "node:fs/promises";
import { basename, join } from "node:path";
import { AvrcamError, reasonOf } from "../../base/errors";
import type { SensorSettings } from "../../core/protocol/registers";
import { ask, V4L2_CTL } from "../programs/program";
import { type Backend, BUSY, ffmpegWebcam, optionsOf, subjectOf, UNPLUGGED, type Webcam } from "./webcam";

// A Raspberry Pi's video decoder and image processor, and the raw ports of its camera modules.
const NOT_CAMERAS = /^(bcm2835-|rpivid|rpi-hevc|pispbe|unicam|rp1-cfe)/;

const FAILURES = [
  [/No such (file|device)/i, UNPLUGGED],
  [/busy/i, BUSY],
  [
    /Permission denied|not permitted/i,
    'is not permitted to this user. Add the user to the group "video" and log in again.',
  ],
  [/No space left/i, "needs more than its USB port can carry. Lower its size, or use another port."],
  [/Not a video capture|Inappropriate ioctl/i, "is not a camera. Choose one from the list."],
] as const;

/** Each control under its names in newer and older kernels, with the values that may free it, and the one that locks it. */
const CONTROLS = {
  autoWhiteBalance: { names: ["white_balance_automatic", "white_balance_temperature_auto"], free: [1], locked: 0 },
  autoAdjust: { names: ["auto_exposure", "exposure_auto"], free: [3, 0], locked: 1 },
} as const;

export const V4L2_SWITCHES = ["autoWhiteBalance", "autoAdjust"] as const;

const V4L2: Backend = {
  format: "v4l2",
  failures: FAILURES,
  listModes: ["-list_formats", "all"],
  modesIn: (listing) =>
    [...listing.matchAll(/(?:Raw +|Compressed): +([a-z]\w*) : .* : (.*)/g)].flatMap(([, format, sizes = ""]) =>
      Array.from(sizes.matchAll(/(\d+)x(\d+)/g), (size) => ({
        width: Number(size[1]),
        height: Number(size[2]),
        format,
      })),
    ),
  // With no list of sizes, the driver picks the nearest by itself.
  optionsFor: (mode, wish) => [
    ...(mode?.format ? ["-input_format", mode.format] : []),
    ...optionsOf(mode ?? wish, wish),
  ],
};

/** A menu may lack some values below its `max`. `listed` is the control's line, and the lines of its menu. */
function offeredValuesIn(listed: string): number[] {
  const menu = [...listed.matchAll(/^\s+(\d+): /gm)].map(([, value]) => Number(value));
  return menu.length > 0 ? menu : [Number(/default=(\d+)/.exec(listed)?.[1])];
}

async function setControls(path: string, name: string, settings: SensorSettings, signal: AbortSignal): Promise<void> {
  const subject = subjectOf(name);
  const control = async (...args: string[]): Promise<string> => {
    const { isSuccess, text } = await ask(V4L2_CTL, ["-d", path, ...args], signal);
    if (isSuccess) return text;
    throw new AvrcamError(
      "NOT_CONNECTED",
      `${subject} did not take the setting (${reasonOf(text)}). Check that it is plugged in.`,
    );
  };
  const wanted = V4L2_SWITCHES.filter((key) => settings[key] !== undefined);
  const listed = wanted.length > 0 ? await control("-L") : "";
  for (const key of wanted) {
    const { names, free, locked } = CONTROLS[key];
    const [lines = "", known] = new RegExp(`^ *(${names.join("|")}) .*(\\n\\s+\\d+: .*)*`, "m").exec(listed) ?? [];
    if (!known)
      throw new AvrcamError("UNSUPPORTED", `${subject} has no control for ${key}. Leave that setting as it is.`);
    const automatic = free.find((value) => offeredValuesIn(lines).includes(value)) ?? free[0];
    await control("-c", `${known}=${settings[key] ? automatic : locked}`);
  }
}

/** `path` is absolute, so that it cannot pass for an option. */
export function v4l2Device(path: string, name = path): Webcam {
  return {
    ...ffmpegWebcam(V4L2, path, name),
    id: path,
    setSensor: (settings, signal) => setControls(path, name, settings, signal),
  };
}

export async function listV4l2(root = "/"): Promise<Webcam[]> {
  const [nodes, links] = [join(root, "sys/class/video4linux"), join(root, "dev/v4l/by-id")];
  const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
  const stablePaths = new Map<string, string>();
  for (const link of await namesIn(links))
    stablePaths.set(basename(await realpath(join(links, link)).catch(() => "")), join(links, link));
  const devices: Webcam[] = [];
  const videos = (await namesIn(nodes)).filter((node) => node.startsWith("video"));
  for (const node of videos.sort((a, b) => a.localeCompare(b, "en", { numeric: true }))) {
    const read = async (file: string): Promise<string> =>
      (await readFile(join(nodes, node, file), "utf8").catch(() => "")).trim();
    const name = await read("name");
    // A USB camera's second node has only metadata. A container lists the host's cameras too, but cannot open them.
    if (Number(await read("index")) > 0 || NOT_CAMERAS.test(name) || !existsSync(join(root, "dev", node))) continue;
    devices.push(v4l2Device(stablePaths.get(node) ?? join(root, "dev", node), name || node));
  }
  return devices;
}
