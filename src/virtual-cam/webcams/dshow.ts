import { AvrcamError } from "../../base/errors";
import { clamp } from "../../base/geometry";
import { ask, FFMPEG } from "../programs/program";
import { type Backend, BUSY, numbered, optionsOf, UNPLUGGED, type Webcam } from "./webcam";

const MODE = /(?:vcodec=(mjpeg)|pixel_format=(\w+)) +min s=\S+ fps=([\d.]+) max s=(\d+)x(\d+) fps=([\d.]+)/g;
const DENIED = /Unable to BindToObject/i;
const NOT_PERMITTED = "is not permitted. Allow desktop apps under Settings > Privacy & security > Camera.";

const DSHOW: Backend = {
  format: "dshow",
  // A camera that is denied is not found either, so that comes first.
  failures: [
    [DENIED, NOT_PERMITTED],
    [/Could not find video device|Could not enumerate/i, UNPLUGGED],
    [/Could not run graph|already in use/i, BUSY],
  ],
  listModes: ["-list_options", "true"],
  modesIn: (listing, wish) =>
    Array.from(listing.matchAll(MODE), (match) => {
      const [slowest = 0, width = 0, height = 0, fastest = 0] = match.slice(3).map(Number);
      return { width, height, frameRate: clamp(wish.frameRate, slowest, fastest), format: match[1] ?? match[2] };
    }),
  optionsFor: (mode, wish) =>
    mode?.format ? [mode.format === "mjpeg" ? "-vcodec" : "-pixel_format", mode.format, ...optionsOf(mode, wish)] : [],
};

export async function listDshow(signal?: AbortSignal): Promise<Webcam[]> {
  const { text } = await ask(FFMPEG, ["-hide_banner", "-f", "dshow", "-list_devices", "true", "-i", "dummy"], signal);
  // Before version 5, ffmpeg gives no kind after a name, and lists the microphones under a heading.
  const [videos = ""] = text.split("DirectShow audio devices");
  const entries = videos.matchAll(/\] +"(.+)"(?: \((.+)\))?\r?\n.*Alternative name "(.+)"/g);
  // By its alternative name, which no other camera has, and which has no colon for ffmpeg to split at.
  const found = [...entries].flatMap(([, name = "", kind, id]) =>
    kind === "audio" ? [] : { name, input: `video=${id}` },
  );
  if (found.length === 0 && DENIED.test(text)) throw new AvrcamError("NOT_CONNECTED", `The camera ${NOT_PERMITTED}`);
  return numbered(DSHOW, found);
}
