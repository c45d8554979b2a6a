import { START_OF_SCAN } from "./jpeg-header";
import { MAX_PICTURE_BYTES, tooManyBytes } from "./limits";

const MARKER_PREFIX = 0xff;
const START_OF_IMAGE = 0xd8;
const END_OF_IMAGE = 0xd9;
const LONGEST_PART_HEAD = 512;
// Room for the next picture is kept, unless the last one was outsized.
const MOST_KEPT_BYTES = 8 * 1024 * 1024;

/** Stuffing and restart markers are part of a scan's data. */
const isInScanData = (code: number): boolean => code === 0 || (code >= 0xd0 && code <= 0xd7);
const hasLength = (code: number): boolean =>
  code >= 0xc0 && !isInScanData(code) && code !== START_OF_IMAGE && code !== END_OF_IMAGE;

function withoutBoundary(file: Buffer): Buffer {
  const tail = file.toString("latin1", Math.max(0, file.length - LONGEST_PART_HEAD));
  return file.subarray(0, file.length - (/\r?\n--[ -~\r\n]*$/.exec(tail)?.[0].length ?? 0));
}

export function hasEndMarker(file: Buffer): boolean {
  return file.at(-2) === MARKER_PREFIX && file.at(-1) === END_OF_IMAGE;
}

/**
 * Cuts whole JPEG files out of a stream, wherever its chunks end, and ignores whatever lies between them, such as
 * multipart headers. It steps over segments by their length, since a thumbnail in one has an end marker of its own.
 * A picture with no end marker is given when the next one starts: only a decoder can tell if it is cut off.
 * It holds at most 64 MB.
 */
export class MjpegSplitter {
  private state: "searching" | "code" | "lengthHigh" | "lengthLow" = "searching";
  private isInPicture = false;
  private hasScan = false;
  private toSkip = 0;
  private lengthHigh = 0;
  private held = Buffer.alloc(0);
  private heldLength = 0;

  /** Throws TOO_LARGE, and starts afresh, if a picture does not end. */
  push(chunk: Buffer): Buffer[] {
    const pictures: Buffer[] = [];
    let start = 0;
    for (let at = this.advance(chunk, 0); at < chunk.length; at = this.advance(chunk, at)) {
      const wasInScan = this.isInPicture && this.hasScan;
      const marker = this.read(chunk[at++]!);
      if (marker === START_OF_IMAGE) {
        // Its first byte may have come in the chunk before.
        if (wasInScan) pictures.push(withoutBoundary(this.heldWith(chunk.subarray(start, at)).subarray(0, -2)));
        this.heldLength = 0;
        this.hold(Buffer.of(MARKER_PREFIX, START_OF_IMAGE));
        start = at;
      } else if (marker === END_OF_IMAGE) {
        pictures.push(this.heldWith(chunk.subarray(start, at)));
        if (this.held.length > MOST_KEPT_BYTES) this.held = Buffer.alloc(0);
      }
    }
    if (this.isInPicture) this.hold(chunk.subarray(start));
    return pictures;
  }

  /** The stream is over: gives the picture that it broke off in. */
  flush(): Buffer[] {
    const pictures = this.isInPicture && this.hasScan ? [withoutBoundary(this.heldWith())] : [];
    this.isInPicture = false;
    return pictures;
  }

  /** The offset of the next byte that matters. */
  private advance(chunk: Buffer, from: number): number {
    if (this.state !== "searching") return from;
    const skipped = Math.min(this.toSkip, chunk.length - from);
    this.toSkip -= skipped;
    const prefix = chunk.indexOf(MARKER_PREFIX, from + skipped);
    return prefix < 0 ? chunk.length : prefix;
  }

  /** Returns the marker if this byte starts or completes a picture. */
  private read(byte: number): number | undefined {
    const { state } = this;
    this.state = "searching";
    if (state === "lengthHigh") {
      this.lengthHigh = byte;
      this.state = "lengthLow";
    } else if (state === "lengthLow") this.toSkip = Math.max(0, ((this.lengthHigh << 8) | byte) - 2);
    else if (byte === MARKER_PREFIX) this.state = "code";
    else return this.readMarker(byte);
    return undefined;
  }

  private readMarker(code: number): number | undefined {
    if (code === START_OF_IMAGE) {
      this.isInPicture = true;
      this.hasScan = false;
      return code;
    }
    if (!this.isInPicture) return undefined;
    if (code === END_OF_IMAGE) {
      this.isInPicture = false;
      return this.hasScan ? code : undefined;
    }
    this.hasScan ||= code === START_OF_SCAN;
    if (hasLength(code)) this.state = "lengthHigh";
    return undefined;
  }

  private heldWith(...rest: Buffer[]): Buffer {
    return Buffer.concat([this.held.subarray(0, this.heldLength), ...rest]);
  }

  private hold(bytes: Buffer): void {
    const length = this.heldLength + bytes.length;
    if (length > MAX_PICTURE_BYTES) {
      this.isInPicture = false;
      this.held = Buffer.alloc(0);
      this.heldLength = 0;
      throw tooManyBytes();
    }
    if (length > this.held.length) {
      this.held = Buffer.concat([this.held.subarray(0, this.heldLength)], Math.min(2 * length, MAX_PICTURE_BYTES));
    }
    this.heldLength += bytes.copy(this.held, this.heldLength);
  }
}
