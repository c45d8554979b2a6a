import type { Size } from "../../base/geometry";
import type { Capture, Recipient } from "./capture";
import { CaptureFailure, capture } from "./capture";
import { FFMPEG } from "./program";
export interface FfmpegJob extends Pick<Capture, "subject" | "failures"> {
  /** The options up to and with `-i`, and what goes to standard input. `isOld` means an ffmpeg before 5.1. */
  inputOf(isOld: boolean): { args: string[]; input?: string };
  /** The input is JPEG pictures, which are passed on as they are. */
  isJpeg?: boolean;
  /** Other pictures are shrunk to fit this. */
  limit: Partial<Size>;
}

const LONGEST_SIDE = 4096;
const TOO_OLD = /Unrecognized option 'fps_mode'|unknown keyword 'option'/;
// While Node-RED is busy ffmpeg drops pictures, where it would otherwise stop reading and fall ever further behind.
const NEWEST_ONLY = ["-f", "fifo", "-fifo_format", "image2pipe", "-queue_size", "2", "-drop_pkts_on_overflow", "1"];

function captureOf({ subject, failures, inputOf, isJpeg, limit }: FfmpegJob, isOld: boolean): Capture {
  const [width, height] = [limit.width, limit.height].map((side) => Math.min(side ?? LONGEST_SIDE, LONGEST_SIDE));
  const scale = `scale='min(iw,${width})':'min(ih,${height})':force_original_aspect_ratio=decrease:flags=bilinear`;
  // Without "passthrough", ffmpeg repeats the last picture to keep up a rate.
  const pixels = [
    isOld ? "-vsync" : "-fps_mode",
    "passthrough",
    "-vf",
    scale,
    "-c:v",
    "ppm",
    "-pix_fmt",
    "rgb24",
    "-threads",
    "1",
  ];
  const { args, input } = inputOf(isOld);
  const output = ["-map", "0:v:0", ...(isJpeg ? ["-c:v", "copy"] : pixels), ...NEWEST_ONLY, "pipe:1"];
  return {
    program: FFMPEG,
    subject,
    failures,
    input,
    args: ["-hide_banner", "-nostdin", "-loglevel", "error", ...args, ...output],
  };
}

export async function captureWithFfmpeg(job: FfmpegJob, recipient: Recipient): Promise<void> {
  try {
    await capture(captureOf(job, false), recipient);
  } catch (thrown) {
    if (!(thrown instanceof CaptureFailure && thrown.says(TOO_OLD))) throw thrown;
    await capture(captureOf(job, true), recipient);
  }
}
