import type { Size } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { SensorSettings } from "../../core/protocol/registers";
import type { Recipient } from "../programs/capture";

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

/** The size counts most, then the rate, and then MJPEG, which USB carries at higher rates and we need not convert. */
export function nearestMode(modes: readonly Mode[], wish: Wish): Mode | undefined {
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

export const UNPLUGGED = "is not plugged in. Plug it in, or choose another.";
export const BUSY = "is in use by another program or node. Close that one.";

/** Two cameras of one model have one name, so the second gets a number. */
export function numbered(names: readonly string[]): string[] {
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier > 0 ? `${name} (${earlier + 1})` : name;
  });
}
