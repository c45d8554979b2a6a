import type { Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";

export interface Frame<T extends FrameObject = FrameObject> extends Size {
  /** Counts up from 1. */
  frame: number;
  /** Milliseconds since 1970. */
  time: number;
  objects: T[];
}
