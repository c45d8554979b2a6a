/** What ffmpeg tells of a video's pictures. */
export interface VideoTraits {
  width: number;
  height: number;
  /** The shape of a pixel, such as "16/11". */
  aspect: string;
  pixelFormat: string;
  isInterlaced: boolean;
  isFullRange: boolean;
  /** In ffmpeg's words, and "unknown" where the video has no tag. */
  matrix: string;
  primaries: string;
  transfer: string;
}

/** The filter that logs each picture. On a side branch for key frames alone, ffmpeg 7 holds all pictures up until the next. */
export const REPORTER = "showinfo=checksum=0";

const PICTURE = /showinfo.* n: *\d+ .* fmt:(\w+) .*sar:(\S+) s:(\d+)x(\d+) i:(\w) iskey:(\d)/;
const COLORS = /showinfo.* color_range:(\S+) color_space:(\S+) color_primaries:(\S+) color_trc:(\S+)/;
// The decoders go on with gray or with a guess, and all pictures up to the next key frame build on that.
const DAMAGE = /Could not find ref with POC|concealing \d+ DC.* in (\w) frame|Frame num gap/;
// H.264's decoder runs some pictures ahead of the reporter. Before "Stream mapping", it only probes.
const KEY_DECODED = /nal_unit_type: 5\b/;
const PROBED = /Stream mapping:/;
const LEVEL = /\[(debug|verbose|info|warning|error|fatal|panic)\] ?/;
const ERROR_LEVELS = ["error", "fatal", "panic"];
const REPEATED = /^\s*Last message repeated/;
// When a key frame is logged, so many pictures from before it can still be on their way.
const IN_FLIGHT = 3;
// A stream with no key frames heals bit by bit instead.
const LONGEST_DAMAGE = 500;

/** Reads ffmpeg's log for what its pictures do not tell. */
export class FfmpegLog {
  private picture: Omit<VideoTraits, "isFullRange" | "matrix" | "primaries" | "transfer"> | undefined;
  private hasBegun = false;
  /** Of the last line that named one: a message's further lines do not. */
  private level = "error";
  private isKeyOnItsWay = false;
  private keysToWait = 0;
  private picturesToDrop = 0;

  constructor(private readonly onTraits: (traits: VideoTraits) => void) {}

  /** Gives the line if it is an error. */
  readonly hear = (line: string): string | undefined => {
    const damage = DAMAGE.exec(line);
    if (damage) {
      // A key frame from before the damage heals nothing.
      this.keysToWait = damage[1] === "I" || this.isKeyOnItsWay ? 2 : Math.max(1, this.keysToWait);
      this.picturesToDrop = LONGEST_DAMAGE;
    }
    const [, pixelFormat, aspect = "", width, height, scan, isKey] = PICTURE.exec(line) ?? [];
    if (KEY_DECODED.test(line)) this.isKeyOnItsWay = true;
    else if (isKey === "1" || PROBED.test(line)) this.isKeyOnItsWay = false;
    // A video changes only at a key frame.
    if (pixelFormat && (isKey === "1" || !this.hasBegun)) {
      this.hasBegun = true;
      this.picture = { width: Number(width), height: Number(height), aspect, pixelFormat, isInterlaced: scan !== "P" };
      if (isKey === "1" && this.keysToWait > 0 && --this.keysToWait === 0) this.picturesToDrop = IN_FLIGHT;
    }
    const [, range, matrix, primaries = "", transfer = ""] = COLORS.exec(line) ?? [];
    if (matrix && this.picture)
      this.onTraits({ ...this.picture, isFullRange: range === "pc", matrix, primaries, transfer });
    if (matrix) this.picture = undefined;
    this.level = LEVEL.exec(line)?.[1] ?? this.level;
    return ERROR_LEVELS.includes(this.level) && !REPEATED.test(line) ? line.replace(LEVEL, "") : undefined;
  };

  /** Ask once for each picture. */
  isNextDamaged(): boolean {
    if (this.picturesToDrop === 0) return false;
    this.picturesToDrop--;
    return true;
  }
}
