/** What ffmpeg tells of a video's pictures. */
export interface VideoTraits {
  width: number;
  height: number;
  /** The shape of a pixel, such as "16/11". */
  aspect: string;
  pixelFormat: string;
  isInterlaced: boolean;
  /** In ffmpeg's words, and "unknown" where the video has no tag. */
  matrix: string;
  primaries: string;
  transfer: string;
}

/** The filter that logs each picture. On a side branch for key frames alone, ffmpeg 7 holds all pictures up until the next. */
export const REPORTER = "showinfo=checksum=0";

const PICTURE = /showinfo.* n: *\d+ .* fmt:(\w+) .*sar:(\S+) s:(\d+)x(\d+) i:(\w) iskey:(\d)/;
const COLORS = /showinfo.* color_space:(\S+) color_primaries:(\S+) color_trc:(\S+)/;
// The decoders go on with gray or with a guess, and all pictures up to the next key frame build on that.
const DAMAGE = /Could not find ref with POC|concealing \d+ DC.* in (\w) frame|Frame num gap/;
const CHATTER = /\[(info|warning)\]|^\s*Last message repeated/;
// When a key frame is logged, so many pictures from before it can still be on their way.
const IN_FLIGHT = 3;
// A stream with no key frames heals bit by bit instead.
const LONGEST_DAMAGE = 500;

/** Reads ffmpeg's log for what its pictures do not tell. */
export class FfmpegLog {
  private picture: Omit<VideoTraits, "matrix" | "primaries" | "transfer"> | undefined;
  private hasBegun = false;
  private keysToWait = 0;
  private picturesToDrop = 0;

  constructor(private readonly onTraits: (traits: VideoTraits) => void) {}

  /** Gives the line if it is an error. */
  readonly hear = (line: string): string | undefined => {
    const damage = DAMAGE.exec(line);
    if (damage) {
      this.keysToWait = damage[1] === "I" ? 2 : Math.max(1, this.keysToWait);
      this.picturesToDrop = LONGEST_DAMAGE;
    }
    const [, pixelFormat, aspect = "", width, height, scan, isKey] = PICTURE.exec(line) ?? [];
    // A video changes only at a key frame.
    if (pixelFormat && (isKey === "1" || !this.hasBegun)) {
      this.hasBegun = true;
      this.picture = { width: Number(width), height: Number(height), aspect, pixelFormat, isInterlaced: scan !== "P" };
      if (isKey === "1" && this.keysToWait > 0 && --this.keysToWait === 0) this.picturesToDrop = IN_FLIGHT;
    }
    const [, matrix, primaries = "", transfer = ""] = COLORS.exec(line) ?? [];
    if (matrix && this.picture) this.onTraits({ ...this.picture, matrix, primaries, transfer });
    if (matrix) this.picture = undefined;
    return CHATTER.test(line) ? undefined : line.replace(/\[(error|fatal)\] /, "");
  };

  /** Ask once for each picture. */
  isNextDamaged(): boolean {
    if (this.picturesToDrop === 0) return false;
    this.picturesToDrop--;
    return true;
  }
}
