import { AvrcamError } from "../../base/errors";
import { clamp } from "../../base/geometry";
import { captureWithFfmpeg } from "../programs/ffmpeg";
import { ask, FFMPEG } from "../programs/program";
import { BUSY, type Mode, nearestMode, numbered, optionsOf, subjectOf, UNPLUGGED, type Webcam } from "./webcam";

const INPUT = ["-hide_banner", "-f", "dshow"];
const DENIED = /Unable to BindToObject/i;
const NOT_PERMITTED = "is not permitted. Allow desktop apps under Settings > Privacy & security > Camera.";
// A camera that is denied is not found either, so that comes first.
const FAILURES = [
  [DENIED, NOT_PERMITTED],
  [/Could not find video device|Could not enumerate/i, UNPLUGGED],
  [/Could not run graph|already in use/i, BUSY],
] as const;

function parseDshowModes(text: string, wantedRate: number): Mode[] {
  const lines = text.matchAll(
    /(?:vcodec=(mjpeg)|pixel_format=(\w+)) +min s=\S+ fps=([\d.]+) max s=(\d+)x(\d+) fps=([\d.]+)/g,
  );
  return [...lines].map((match) => {
    const [slowest = 0, width = 0, height = 0, fastest = 0] = match.slice(3).map(Number);
    return { width, height, frameRate: clamp(wantedRate, slowest, fastest), format: match[1] ?? match[2] };
  });
}

/** By its alternative name, which no other camera has, and which has no colon for ffmpeg to split at. */
function deviceAt(alternativeName: string, name: string): Webcam {
  const source = ["-i", `video=${alternativeName}`];
  return {
    id: name,
    name,
    async capture(wish, recipient): Promise<void> {
      const { text } = await ask(FFMPEG, [...INPUT, "-list_options", "true", ...source], recipient.signal);
      const mode = nearestMode(parseDshowModes(text, wish.frameRate), wish);
      const isJpeg = mode?.format === "mjpeg";
      const options = mode?.format ? [isJpeg ? "-vcodec" : "-pixel_format", mode.format, ...optionsOf(mode, wish)] : [];
      const job = { subject: subjectOf(name), failures: FAILURES, limit: wish.limit, isRaw: true, isJpeg };
      await captureWithFfmpeg({ ...job, inputOf: () => ({ args: ["-f", "dshow", ...options, ...source] }) }, recipient);
    },
  };
}

export async function listDshow(signal?: AbortSignal): Promise<Webcam[]> {
  const { text } = await ask(FFMPEG, [...INPUT, "-list_devices", "true", "-i", "dummy"], signal);
  // Before version 5, ffmpeg gives no kind after a name, and lists the microphones under a heading.
  const [videos = ""] = text.split("DirectShow audio devices");
  const entries = videos.matchAll(/\] +"(.+)"(?: \((.+)\))?\r?\n.*Alternative name "(.+)"/g);
  const found = [...entries].filter(([, , kind]) => kind !== "audio");
  if (found.length === 0 && DENIED.test(text)) throw new AvrcamError("NOT_CONNECTED", `The camera ${NOT_PERMITTED}`);
  return numbered(found.map(([, name = ""]) => name)).map((name, place) => deviceAt(found[place]![3]!, name));
}
