import { areaOf } from "../../base/geometry";
import type { Picture } from "../pixels/picture";
import { pooledPicture } from "../pixels/pool";
import { badPicture } from "./formats";
import { checkByteCount } from "./limits";
import { planesOf, YuvFrame } from "./yuv";

const PPM = /^P6\s+(\d{1,6})\s+(\d{1,6})\s+255\n/;
// The stream's own line comes once, before the first frame's.
const Y4M = /^(?:YUV4MPEG2 W(\d{1,6}) H(\d{1,6}) .*\n)?FRAME\n/;
const LONGEST_HEADER = 160;

/** Cuts pictures out of ffmpeg's binary PPM files, or its YUV4MPEG2 of yuv420p. It holds one picture, of at most 64 MB. */
export class RawSplitter {
  private header = "";
  private size = { width: 0, height: 0 };
  private next: { result: Picture | YuvFrame; bytes: Uint8Array } | undefined;
  private filled = 0;

  /** Throws if the stream is something else. */
  push(chunk: Buffer): (Picture | YuvFrame)[] {
    const pictures: (Picture | YuvFrame)[] = [];
    for (let at = 0; at < chunk.length; ) {
      if (!this.next) {
        this.readHeader(chunk[at++]!);
        continue;
      }
      const copied = chunk.copy(this.next.bytes, this.filled, at);
      at += copied;
      this.filled += copied;
      if (this.filled < this.next.bytes.length) break;
      pictures.push(this.next.result);
      this.next = undefined;
    }
    return pictures;
  }

  private readHeader(byte: number): void {
    this.header += String.fromCharCode(byte);
    if (byte !== 10 && this.header.length <= LONGEST_HEADER) return;
    const isPpm = this.header.startsWith("P");
    const [whole, width, height] = (isPpm ? PPM : Y4M).exec(this.header) ?? [];
    if (width) this.size = { width: Number(width), height: Number(height) };
    const { size } = this;
    if (whole && areaOf(size) > 0) {
      checkByteCount(3 * areaOf(size));
      const picture: Picture = isPpm
        ? { ...size, channels: 3, data: Buffer.allocUnsafe(3 * areaOf(size)) }
        : pooledPicture(size);
      const length = isPpm ? picture.data.length : planesOf(size).reduce((sum, plane) => sum + areaOf(plane), 0);
      this.next = { result: isPpm ? picture : new YuvFrame(picture), bytes: picture.data.subarray(0, length) };
      [this.header, this.filled] = ["", 0];
    } else if (this.header.length > LONGEST_HEADER) {
      throw badPicture("The program's output is not pictures. Check that it is the real ffmpeg.");
    }
  }
}
