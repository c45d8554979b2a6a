import type { Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import type { Picture } from "../../vision/pixels/picture";
import type { IdentifiedObject } from "../identity/track";
import type { Frame, FrameContext } from "./frame";

/** A live picture, and what a camera finds there. */
export interface Seen {
  picture: Picture;
  objects: FrameObject[];
  weak?: FrameObject[];
  /** The part of the picture that is not bars. */
  view: Size;
}

/** What a camera has to show. */
export interface Scene {
  /** Its number is 0 if the camera has not reported it. */
  frame: Frame<IdentifiedObject>;
  context: FrameContext;
  /** The last live picture, however old, or else the last snapshot. To use it beyond this turn of the event loop, take it. */
  picture?: Picture;
  snapshotAgeMs?: number;
}

/** Gets a live picture or a snapshot, which it must take to use beyond this turn. The picture's source waits for it. */
export type PictureWatcher = (picture: Picture, seenAt: number) => void | Promise<void>;
