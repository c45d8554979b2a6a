import { formatOf, type PictureFormat, refuseUnreadFormat } from "../../vision/formats/formats";
import { readJpegHeader } from "../../vision/formats/jpeg-header";
import { checkByteCount } from "../../vision/formats/limits";
import { MjpegSplitter } from "../../vision/formats/mjpeg-splitter";
import { readPayload } from "../../vision/formats/payload";

export const SNIFFED_BYTES = 18;
// Enough for four packets of MPEG-TS, which a server may start at any byte.
const VIDEO_SNIFFED_BYTES = 4 * 188;
// No camera wraps its JPEGs in so much else.
const LONGEST_WRAPPING = 4 * 1024 * 1024;
/** By ffmpeg's names. It finds the name of any "other" itself. */
const CONTAINERS = {
  hls: /^\W*#EXTM3U/,
  flv: /^FLV/,
  mov: /^....(ftyp(?!hei|mif1|avif)|moov|mdat)/s,
  matroska: /^.E\xdf\xa3/,
  avi: /^RIFF....AVI /s,
  mpegts: /^.{0,187}G(.{187}G){3}/s,
  other: /^(\0{2,3}\cA|OggS|DKIF|DHAV|nut\/|0&\xb2u)/,
};

export type Container = keyof typeof CONTAINERS;

export function containerOf(start: Buffer): Container | undefined {
  const text = start.toString("latin1", 0, VIDEO_SNIFFED_BYTES);
  return formatOf(start)
    ? undefined
    : (Object.keys(CONTAINERS) as Container[]).find((name) => CONTAINERS[name].test(text));
}

/**
 * Finds the pictures in the body of an answer by its bytes, since cameras get types and lengths wrong: one JPEG, a
 * stream of them in any wrapping, or one file of another kind.
 */
export class BodyReader {
  /** Set if it starts with a picture's first bytes, and not with a stream's boundary. */
  format: PictureFormat | undefined;
  /** Set if it is a video, which takes ffmpeg. */
  container: Container | undefined;
  length = 0;
  pictures = 0;
  private readonly splitter = new MjpegSplitter();
  /** The body so far, while it may be a single file that is no JPEG. */
  private whole: Buffer[] | undefined = [];
  private isBinary = false;

  constructor(private readonly onPicture: (file: Buffer) => void) {}

  /** Whether it has been neither a picture nor text so far, so that ffmpeg may know it. */
  private get mayBeVideo(): boolean {
    return this.whole !== undefined && this.isBinary && !this.format;
  }

  push(bytes: Buffer): void {
    const isStart = this.length < VIDEO_SNIFFED_BYTES;
    this.length += bytes.length;
    this.whole?.push(bytes);
    if (this.whole) checkByteCount(this.length);
    if (isStart && this.whole && this.length >= SNIFFED_BYTES)
      this.sniff(Buffer.concat(this.whole, Math.min(this.length, VIDEO_SNIFFED_BYTES)));
    // A picture file of another kind than JPEG ends only with the answer.
    const isFile = this.format && this.format !== "JPEG";
    if (!isFile && !this.container) this.take(this.splitter.push(bytes));
    if (this.mayBeVideo && this.length > LONGEST_WRAPPING) this.container ??= "other";
  }

  /** The answer is over. Throws the reason if it held no picture, and was short enough to tell. */
  end(): void {
    this.take(this.splitter.flush());
    if (!this.whole) return;
    const file = Buffer.concat(this.whole);
    if (this.mayBeVideo) {
      refuseUnreadFormat(file);
      this.container = "other";
      return;
    }
    // A login page instead of a picture is an outage, to be told once and backed off from.
    readPayload(file);
    this.pictures++;
    this.onPicture(file);
  }

  private sniff(start: Buffer): void {
    this.format = formatOf(start);
    this.container = containerOf(start);
    this.isBinary = start.includes(0);
    if (/^\s*--/.test(start.toString("latin1"))) this.whole = undefined;
  }

  private take(files: readonly Buffer[]): void {
    // Other data, such as H.264, holds a JPEG's markers now and then by chance.
    for (const file of files.filter((each) => readJpegHeader(each))) {
      this.whole = undefined;
      this.pictures++;
      this.onPicture(file);
    }
  }
}
