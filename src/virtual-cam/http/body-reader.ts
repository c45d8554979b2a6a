import { formatOf } from "../../vision/formats/formats";
import { readJpegHeader } from "../../vision/formats/jpeg-header";
import { checkByteCount } from "../../vision/formats/limits";
import { MjpegSplitter } from "../../vision/formats/mjpeg-splitter";
import { readPayload } from "../../vision/formats/payload";

export const SNIFFED_BYTES = 18;
/** By ffmpeg's names. */
const CONTAINERS = {
  hls: /^\W*#EXTM3U/,
  flv: /^FLV/,
  mov: /^....(ftyp(?!hei|mif1|avif)|moov|mdat)/s,
  matroska: /^.E\xdf\xa3/,
  avi: /^RIFF....AVI /s,
  mpegts: /^G[@A-_]/,
};

export type Container = keyof typeof CONTAINERS;

export function containerOf(start: Buffer): Container | undefined {
  const text = start.toString("latin1", 0, SNIFFED_BYTES);
  return formatOf(start)
    ? undefined
    : (Object.keys(CONTAINERS) as Container[]).find((name) => CONTAINERS[name].test(text));
}

/**
 * Finds the pictures in the body of an answer by its bytes, since cameras get types and lengths wrong: one JPEG, a
 * stream of them in any wrapping, or one file of another kind.
 */
export class BodyReader {
  /** Whether it starts with a JPEG's first bytes, and not with a stream's boundary. */
  isBareJpeg = false;
  /** Set if it is a video, which takes ffmpeg. */
  container: Container | undefined;
  length = 0;
  pictures = 0;
  private readonly splitter = new MjpegSplitter();
  /** The body so far, while it may be a single file that is no JPEG. */
  private whole: Buffer[] | undefined = [];
  private kind: "unknown" | "file" | "other" = "unknown";

  constructor(private readonly onPicture: (file: Buffer) => void) {}

  /** Whether it is a picture file of another kind than JPEG, which ends only with the answer. */
  get isFile(): boolean {
    return this.kind === "file";
  }

  push(bytes: Buffer): void {
    this.length += bytes.length;
    this.whole?.push(bytes);
    if (this.whole) checkByteCount(this.length);
    if (this.kind === "unknown" && this.length >= SNIFFED_BYTES)
      this.sniff(Buffer.concat(this.whole ?? [], SNIFFED_BYTES));
    if (!this.isFile) this.take(this.splitter.push(bytes));
  }

  /** The answer is over. Throws the reason if it held no picture, and was short enough to tell. */
  end(): void {
    this.take(this.splitter.flush());
    if (!this.whole) return;
    const file = Buffer.concat(this.whole);
    // A login page instead of a picture is an outage, to be told once and backed off from.
    readPayload(file);
    this.pictures++;
    this.onPicture(file);
  }

  private sniff(start: Buffer): void {
    const format = formatOf(start);
    this.container = containerOf(start);
    this.isBareJpeg = format === "JPEG";
    this.kind = format && !this.isBareJpeg ? "file" : "other";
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
