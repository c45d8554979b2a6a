import type { Frame } from "../../core/camera/frame";
import { byteLengthOf, type UnreadPicture } from "../../vision/formats/payload";
import type { Picture } from "../../vision/pixels/picture";
import type { Delivery } from "../sources/source";

export interface Shown {
  frame: Frame;
  /** The pixels of a video's frame. */
  image: Picture | undefined;
}

export interface Waiting extends Delivery {
  source: UnreadPicture;
  seenAt: number;
  wantsFrame: boolean;
  /** Undefined if it was dropped, or wants no frame. */
  resolve(shown: Shown | undefined): void;
  reject(error: unknown): void;
}

const MAX_BYTES = 32 * 1024 * 1024;

/** Pictures that wait to be decoded: at most `limit`, and only one if they are over 32 MB. */
export class Backlog {
  private readonly waiting: Waiting[] = [];
  private bytes = 0;

  constructor(private readonly limit: number) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add(picture: Waiting): void {
    this.waiting.push(picture);
    this.bytes += byteLengthOf(picture.source);
  }

  take(): Waiting | undefined {
    const oldest = this.waiting.shift();
    if (oldest) this.bytes -= byteLengthOf(oldest.source);
    return oldest;
  }

  /** Drops the oldest beyond its bounds, and tells how many. */
  trim(): number {
    const { waiting } = this;
    const before = waiting.length;
    while (waiting.length > this.limit || (waiting.length > 1 && this.bytes > MAX_BYTES)) {
      this.take()?.resolve(undefined);
    }
    return before - waiting.length;
  }
}
