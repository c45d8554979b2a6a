import type { Size } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { SensorSettings } from "../../core/protocol/registers";
import type { Capture, Recipient } from "../programs/capture";
import { captureWithFfmpeg } from "../programs/ffmpeg";
import { ask, FFMPEG } from "../programs/program";

/** A camera of this computer. */
export interface Webcam {
  /** What the `device` setting holds for it. It stays the same after a replug, where the system allows. */
  id: string;
  name: string;
  /** Delivers its pictures in the mode nearest to the wish, until that fails. */
  capture(wish: Wish, recipient: Recipient): Promise<void>;
  setSensor?(settings: SensorSettings, signal: AbortSignal): Promise<void>;
}

export interface Wish extends Size {
  frameRate: number;
  limit: Partial<Size>;
}

export interface Mode extends Size {
  /** Where the system tells. */
  frameRate?: number;
  format?: string;
}

/** How ffmpeg reaches the cameras of one system. */
export interface Backend extends Pick<Capture, "failures"> {
  /** ffmpeg's name for it. */
  format: string;
  /** The options that make it list a camera's modes. */
  listModes: readonly string[];
  modesIn(listing: string, wish: Wish): Mode[];
  /** `mode` is undefined if none was listed. */
  optionsFor(mode: Mode | undefined, wish: Wish): string[];
}

/** The size counts most, then the rate, and then MJPEG, which USB carries at higher rates and we need not convert. */
function nearestMode(modes: readonly Mode[], wish: Wish): Mode | undefined {
  const apart = (a: number, b: number): number => Math.abs(Math.log(a / b));
  const misfitOf = ({ width, height, frameRate = wish.frameRate, format }: Mode): number =>
    apart(width, wish.width) +
    apart(height, wish.height) +
    apart(frameRate, wish.frameRate) / 4 +
    (format === "mjpeg" ? 0 : 0.01);
  return least(modes, misfitOf);
}

export function optionsOf({ width, height, frameRate }: Mode, wish: Wish): string[] {
  return ["-video_size", `${width}x${height}`, "-framerate", `${frameRate ?? wish.frameRate}`];
}

export const subjectOf = (name: string): string => `The camera "${name}"`;

/** `input` is what ffmpeg calls the camera. */
export function ffmpegWebcam(backend: Backend, input: string, name: string): Webcam {
  const { format, listModes, failures } = backend;
  const argsWith = (options: readonly string[]): string[] => ["-f", format, ...options, "-i", input];
  return {
    id: name,
    name,
    async capture(wish, recipient): Promise<void> {
      const { text } = await ask(FFMPEG, ["-hide_banner", ...argsWith(listModes)], recipient.signal);
      const mode = nearestMode(backend.modesIn(text, wish), wish);
      const job = { subject: subjectOf(name), failures, args: argsWith(backend.optionsFor(mode, wish)) };
      await captureWithFfmpeg({ ...job, limit: wish.limit, isRaw: true, isJpeg: mode?.format === "mjpeg" }, recipient);
    },
  };
}

export const UNPLUGGED = "is not plugged in. Plug it in, or choose another.";
export const BUSY = "is in use by another program or node. Close that one.";

/** Two cameras of one model have one name, so the second gets a number. */
export function numbered(backend: Backend, found: readonly { name: string; input: string }[]): Webcam[] {
  return found.map(({ name, input }, index) => {
    const earlier = found.slice(0, index).filter((other) => other.name === name).length;
    return ffmpegWebcam(backend, input, earlier > 0 ? `${name} (${earlier + 1})` : name);
  });
}
