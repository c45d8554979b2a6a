import type { Picture } from "../pixels/picture";
import { badPicture } from "./formats";
import { checkByteCount } from "./limits";

const HEADER = /^P6\s+(\d{1,6})\s+(\d{1,6})\s+255\s/;
const LONGEST_HEADER = 32;

/** Cuts pictures out of a stream of binary PPM files, as ffmpeg writes them. It holds one picture, of at most 64 MB. */
export class PpmSplitter {
  private header = "";
  private picture: (Picture & { data: Buffer }) | undefined;
  private filled = 0;

  /** Throws if the stream is something else. */
  push(chunk: Buffer): Picture[] {
    const pictures: Picture[] = [];
    for (let at = 0; at < chunk.length; ) {
      if (!this.picture) {
        this.readHeader(chunk[at++]!);
        continue;
      }
      const copied = chunk.copy(this.picture.data, this.filled, at);
      at += copied;
      this.filled += copied;
      if (this.filled < this.picture.data.length) break;
      pictures.push(this.picture);
      this.picture = undefined;
    }
    return pictures;
  }

  private readHeader(byte: number): void {
    this.header += String.fromCharCode(byte);
    const [, width = 0, height = 0] = HEADER.exec(this.header)?.map(Number) ?? [];
    if (width * height > 0) {
      checkByteCount(3 * width * height);
      this.picture = { width, height, channels: 3, data: Buffer.allocUnsafe(3 * width * height) };
      this.filled = 0;
      this.header = "";
    } else if (this.header.length > LONGEST_HEADER) {
      throw badPicture("The program's output is not pictures. Check that it is the real ffmpeg.");
    }
  }
}
