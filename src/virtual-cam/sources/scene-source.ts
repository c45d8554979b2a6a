import { FRAMES_PER_SECOND, type Scene } from "../scene";
import type { PictureSink } from "./source";

/** Delivers the built-in scene until the signal aborts. */
export function playScene(scene: Scene, sink: PictureSink, signal: AbortSignal): void {
  const timer = setInterval(() => void sink.onPicture(scene.paint()), 1000 / FRAMES_PER_SECOND);
  signal.addEventListener("abort", () => clearInterval(timer));
}
