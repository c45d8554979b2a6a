import type { Color } from "../../vision/color/color";
import type { Frame, Framing } from "../camera/frame";
import type { ColorSet } from "../colors/color-set";

/** Where reading goes on: a byte offset, and how many lines or packets lie before it. */
export interface Place {
  offset: number;
  count: number;
}

export type RecordedFrame = Pick<Frame, "width" | "height" | "objects"> & Framing;

/** One moment of a recording, in either format. One with neither a frame nor colors only marks the time. */
export interface Entry {
  /** Since the recording began. */
  ms: number;
  frame?: RecordedFrame;
  colors?: readonly Color[];
  next: Place;
}

/** What a `.trk` file does not hold, and a camera's config does. */
export interface PacketMeaning {
  colors: ColorSet;
  lag: number;
}
