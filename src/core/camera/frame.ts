import type { Size } from "../../base/geometry";
import type { Color } from "../../vision/color/color";
import type { Marker } from "../../vision/color/markers";
import type { FrameObject, Measure } from "../../vision/objects/object";
import type { Identities } from "../identity/identities";
import { SENSOR } from "../protocol/messages";

export interface Frame<T extends FrameObject = FrameObject> extends Size {
  /** Counts up from 1. */
  frame: number;
  /** Milliseconds since 1970. */
  time: number;
  objects: T[];
}

/** How a frame came about. */
export interface Framing {
  measure: Measure;
  /** The part in the frame's middle that the lens fills. A picture of another shape leaves bars beside it. */
  view: Size;
  /** Objects that match too poorly to be in the frame. One of them may still be an object that is being followed. */
  weak?: readonly FrameObject[];
}

/** What a camera knows of a frame beyond what flows get. */
export interface FrameContext extends Framing {
  /** When it was seen, on the `performance.now()` clock: a robot's date jumps when it finds a time server. */
  seenAt: number;
  colors: readonly Color[];
  markers?: readonly Marker[];
  /** The camera's, which have just seen this frame. */
  identities?: Identities;
}

export interface Moment {
  frame: Frame;
  context: FrameContext;
}

export const PACKET_FRAMING: Framing = { measure: "boxes", view: SENSOR };
