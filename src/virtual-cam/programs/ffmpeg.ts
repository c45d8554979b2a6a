import { setImmediate as nextTurn } from "node:timers/promises";
import { badPicture } from "../../vision/formats/formats";
import { YuvFrame } from "../../vision/formats/yuv";
import { type Capture, CaptureFailure, capture, type Recipient } from "./capture";
import { FfmpegLog, REPORTER, type VideoTraits } from "./ffmpeg-log";
import { FFMPEG } from "./program";
import { codingOf, filtersFor, needsZscale, type Wish } from "./video-filters";

export interface FfmpegJob extends Pick<Capture, "subject" | "failures">, Wish {
  /** The options up to and with `-i`. */
  args: readonly string[];
  /** What goes to standard input. `isOld` means an ffmpeg before 5.1. */
  inputOf?(isOld: boolean): string;
  /** The input is JPEG pictures, which are passed on as they are. */
  isJpeg?: boolean;
}

/** What earlier runs have shown of the program and of the video. */
export interface Known {
  isOld?: boolean;
  lacksZscale?: boolean;
  traits?: VideoTraits;
}

// The name of an unknown option is lost in a debug line.
const TOO_OLD = /argument list: Option not found|unknown keyword 'option'/;
const NO_ZSCALE = /No such filter: '(zscale|tonemap)'|no path between colorspaces/;
// Only the debug level tells of a whole frame that H.264 has lost.
const LOG = ["-hide_banner", "-nostdin", "-nostats", "-loglevel", "level+debug"];
// While Node-RED is busy ffmpeg drops pictures, where it would otherwise stop reading and fall ever further behind.
const NEWEST_ONLY = ["-f", "fifo", "-queue_size", "2", "-drop_pkts_on_overflow", "1"];
// Each picture is written at once, which wakes Node-RED less often.
const AT_ONCE = ["-avioflags", "direct", "-format_opts", "avioflags=direct"];
const FORMATS = {
  jpeg: ["-c:v", "copy", "-fifo_format", "image2pipe"],
  rgb: ["-c:v", "ppm", "-threads", "1", "-fifo_format", "image2pipe"],
  yuv: ["-c:v", "wrapped_avframe", "-fifo_format", "yuv4mpegpipe"],
};
// One thread decodes with the least work, but may not keep up with more pixels than this.
const MOST_FOR_ONE_THREAD = 1920 * 1088;
const WRONG_COLORS = {
  colorWarning:
    "This video is HDR or has a wide gamut, and this ffmpeg cannot convert it, so its colors are pale. Record it without HDR, or install an ffmpeg that has zscale.",
};

const threadsFor = (traits: VideoTraits | undefined): string =>
  traits && traits.width * traits.height > MOST_FOR_ONE_THREAD ? "0" : "1";

function captureOf(job: FfmpegJob, { isOld = false, lacksZscale, traits }: Known): Capture {
  const filters = `${REPORTER},${filtersFor(traits, job, !lacksZscale)}`;
  // Without "passthrough", ffmpeg repeats the last picture to keep up a rate.
  const pixels = [isOld ? "-vsync" : "-fps_mode", "passthrough", "-filter_threads", "1", "-vf", filters];
  const format = job.isJpeg ? FORMATS.jpeg : [...pixels, ...FORMATS[codingOf(traits, job) ? "yuv" : "rgb"]];
  // A capital V passes over cover art.
  const output = ["-map", "0:V:0", ...format, ...NEWEST_ONLY, ...AT_ONCE, "pipe:1"];
  const args = [...LOG, "-threads", threadsFor(traits), ...job.args, ...output];
  return { ...job, program: FFMPEG, args, input: job.inputOf?.(isOld) };
}

// ffmpeg keeps the size of its first picture, and would squeeze a later one into it.
const shapeOf = ({ width, height, aspect }: VideoTraits): string => [width, height, aspect].join();

/** Ends a run whose video calls for a new start. */
class OtherVideo extends Error {
  constructor(readonly traits: VideoTraits) {
    super();
  }
}

async function play(job: FfmpegJob, known: Known, recipient: Recipient): Promise<void> {
  const filtersOf = (traits: VideoTraits | undefined): string =>
    filtersFor(traits, job, !known.lacksZscale) + threadsFor(traits);
  let isOutdated = false;
  let first: VideoTraits | undefined;
  let coding = codingOf(known.traits, job);
  const log = new FfmpegLog((traits) => {
    if (isOutdated || (first && job.isRecorded)) return;
    first ??= traits;
    coding = codingOf(traits, job);
    isOutdated = filtersOf(traits) !== filtersOf(known.traits) || shapeOf(traits) !== shapeOf(first);
    if (isOutdated) throw new OtherVideo(traits);
  });
  const notes = known.lacksZscale && known.traits && needsZscale(known.traits) ? WRONG_COLORS : undefined;
  const deliver: Recipient["deliver"] = async (picture) => {
    // The log has a pipe of its own, which may be read second.
    await nextTurn();
    if (isOutdated || recipient.signal.aborted) return;
    if (picture instanceof YuvFrame && coding) picture.coding = coding;
    if (!log.isNextDamaged()) recipient.deliver(picture, notes);
    else recipient.deliver(badPicture(`${job.subject} has lost part of its video. It goes on at the next key frame.`));
  };
  await capture({ ...captureOf(job, known), onLog: log.hear }, { ...recipient, deliver }).finally(nextTurn);
}

/** Starts ffmpeg for the usual video, and anew if it or the video turns out to be of another kind. */
export async function captureWithFfmpeg(job: FfmpegJob, recipient: Recipient, known: Known = {}): Promise<void> {
  for (;;) {
    try {
      return await play(job, known, recipient);
    } catch (thrown) {
      const says = (pattern: RegExp): boolean => thrown instanceof CaptureFailure && thrown.says(pattern);
      if (thrown instanceof OtherVideo) known.traits = thrown.traits;
      else if (!known.isOld && says(TOO_OLD)) known.isOld = true;
      else if (!known.lacksZscale && says(NO_ZSCALE)) known.lacksZscale = true;
      else throw thrown;
    }
  }
}
