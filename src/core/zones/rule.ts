import type { Frame } from "../camera/frame";
import type { TrackedObject } from "../tracking/locate";
import type { Happening } from "./messages";

export type SeenFrame = Pick<Frame<TrackedObject>, "width" | "height" | "objects">;

/** What an area and a line have in common. They have no clock: times are milliseconds that never run backward. */
export interface Rule {
  /** Takes a frame, which counts as in view until the next one. */
  see(frame: SeenFrame, time: number): void;
  /** What has become sure by `time`. */
  advance(time: number): Happening[];
  /** When something will be sure, if no frame comes first. Infinity if nothing waits. */
  readonly dueAt: number;
}

/** An object that is unseen for less than this has not gone. */
export const DROPOUT_MS = 500;
