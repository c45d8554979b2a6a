import type { Size } from "../../base/geometry";
import type { IdentifiedObject } from "../identity/track";
import type { Happening } from "./messages";

/** An object, with the way that it has come. One that is in pieces has the way of each. */
export interface Body {
  object: IdentifiedObject;
  ways: symbol[];
  /** The way of the clump that it has parted from. */
  origin?: symbol;
  isBelievable: boolean;
}

export interface SeenFrame extends Size {
  bodies: readonly Body[];
  /** The camera repeats what it sees many times a second, so that a stay must be seen to last. */
  isRepeated?: boolean;
}

/** What an area and a line have in common. They have no clock: times are milliseconds that never run backward. */
export interface Rule {
  /** Takes a frame, which counts as in view until the next one. */
  see(frame: SeenFrame, time: number): void;
  /** What has become sure by `time`. */
  advance(time: number): Happening[];
  /** When something will be sure, if no frame comes first. Infinity if nothing waits. */
  readonly dueAt: number;
  /** Who has entered and not left. Nobody stays in a line. */
  readonly occupants: readonly IdentifiedObject[];
  /** Something is inside that has not been there for long enough yet. */
  readonly hasNewcomer: boolean;
}

/** An object that is unseen for less than this has not gone. */
export const DROPOUT_MS = 500;
