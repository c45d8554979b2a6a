import { capture } from "../programs/capture";
import { ask, RPICAM } from "../programs/program";
import type { Webcam } from "./webcam";
import { BUSY, subjectOf } from "./webcam";

const FAILURES = [
  [
    /no cameras available|camera is not available/i,
    "is not connected. Switch the Raspberry Pi off, and check the ribbon cable.",
  ],
  [/failed to acquire camera|busy/i, BUSY],
] as const;

export function rpicamDevice(index: number, name = `Raspberry Pi camera ${index}`): Webcam {
  return {
    id: `rpicam:${index}`,
    name,
    capture({ width, height, frameRate }, recipient): Promise<void> {
      // Its usual quality, 50, smears colors. Without a time of 0 it ends after 5 s.
      const options = {
        camera: index,
        timeout: 0,
        codec: "mjpeg",
        quality: 85,
        width,
        height,
        framerate: frameRate,
        output: "-",
      };
      const args = [
        "--nopreview",
        "--flush",
        ...Object.entries(options).flatMap(([key, value]) => [`--${key}`, `${value}`]),
      ];
      return capture({ program: RPICAM, args, subject: subjectOf(name), failures: FAILURES }, recipient);
    },
  };
}

/** None where the program is missing, as on any other computer. */
export async function listRpicam(signal?: AbortSignal): Promise<Webcam[]> {
  const { text } = await ask(RPICAM, ["--list-cameras"], signal).catch(() => ({ text: "" }));
  const modules = [...text.matchAll(/^(\d+) : (.+?) \[(.*)/gm)].filter(
    ([, , , details = ""]) => !details.includes("usb"),
  );
  return modules.map(([, index, model]) => rpicamDevice(Number(index), `Raspberry Pi camera ${index} (${model})`));
}
