import type { Frame } from "../../core/camera/frame";
import { byteLengthOf, type UnreadPicture } from "../../vision/formats/payload";
import type { Picture } from "../../vision/pixels/picture";
import type { Delivery } from "../sources/source";

export interface Shown {
  frame: Frame;
  /** The pixels of a video's frame. */
  image: Picture | undefined;
}

/** A picture that waits to be decoded. */
export interface Waiting extends Delivery {
  source: UnreadPicture;
  seenAt: number;
  wantsFrame: boolean;
  /** Undefined if it was dropped, or wants no frame. */
  resolve(shown: Shown | undefined): void;
  reject(error: unknown): void;
}

const MAX_BYTES = 32 * 1024 * 1024;

/** Leaves the newest pictures: at most `limit`, and only one if they are over 32 MB. Tells how many it has dropped. */
export function trim(backlog: Waiting[], limit: number): number {
  const before = backlog.length;
  let bytes = backlog.reduce((sum, { source }) => sum + byteLengthOf(source), 0);
  while (backlog.length > limit || (backlog.length > 1 && bytes > MAX_BYTES)) {
    const oldest = backlog.shift()!;
    bytes -= byteLengthOf(oldest.source);
    oldest.resolve(undefined);
  }
  return before - backlog.length;
}
