import type { Size } from "../../base/geometry";
import { capture } from "../programs/capture";
import { ask, RPICAM } from "../programs/program";
import { BUSY, subjectOf, type Webcam, type Wish } from "./webcam";

const FAILURES = [
  [
    /no cameras available|camera is not available/i,
    "is not connected. Switch the Raspberry Pi off, and check the ribbon cable.",
  ],
  [/failed to acquire camera|busy/i, BUSY],
] as const;
// Its usual quality, 50, smears colors. Without a time of 0 it ends after 5 s.
const STREAM = ["--timeout", "0", "--codec", "mjpeg", "--quality", "85"];

async function listing(signal?: AbortSignal): Promise<string> {
  return (await ask(RPICAM, ["--list-cameras"], signal).catch(() => ({ text: "" }))).text;
}

/** Left alone, it takes the sensor's mode of the nearest size, which may see only the middle of the view. */
function widestModeOf(text: string, index: number, wish: Wish): string[] {
  const own = text.split(/^(?=\d+ : )/m).find((section) => section.startsWith(`${index} : `)) ?? "";
  const modes = [...own.matchAll(/(\d+)x(\d+) \[([\d.]+) fps - \(.*?\)\/(\d+)x(\d+) crop\]/g)].map((match) => {
    const [, width = 0, height = 0, frameRate = 0, across = 0, down = 0] = match.map(Number);
    return { width, height, frameRate, view: across * down };
  });
  const fast = modes.filter(({ frameRate }) => frameRate >= wish.frameRate);
  const isSmall = ({ width }: Size): number => Number(width < wish.width);
  const [best] = (fast.length > 0 ? fast : modes).sort(
    (a, b) => b.view - a.view || isSmall(a) - isSmall(b) || a.width - b.width,
  );
  return best ? ["--mode", `${best.width}:${best.height}`] : [];
}

export function rpicamDevice(index: number, name = `Raspberry Pi camera ${index}`): Webcam {
  return {
    id: `rpicam:${index}`,
    name,
    async capture(wish, recipient): Promise<void> {
      const mode = widestModeOf(await listing(recipient.signal), index, wish);
      const size = ["--width", `${wish.width}`, "--height", `${wish.height}`, "--framerate", `${wish.frameRate}`];
      const args = ["--nopreview", "--flush", ...mode, "--camera", `${index}`, ...STREAM, ...size, "--output", "-"];
      return capture({ program: RPICAM, args, subject: subjectOf(name), failures: FAILURES }, recipient);
    },
  };
}

/** None where the program is missing, as on any other computer. */
export async function listRpicam(signal?: AbortSignal): Promise<Webcam[]> {
  const modules = [...(await listing(signal)).matchAll(/^(\d+) : (.+?) \[(.*)/gm)].filter(
    ([, , , details = ""]) => !details.includes("usb"),
  );
  return modules.map(([, index, model]) => rpicamDevice(Number(index), `Raspberry Pi camera ${index} (${model})`));
}
