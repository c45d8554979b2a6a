import { ask, FFMPEG } from "../programs/program";
import { type Backend, numbered, optionsOf, UNPLUGGED, type Webcam } from "./webcam";

const NOT_PERMITTED =
  "is not permitted. Allow Node-RED's terminal under System Settings > Privacy & Security > Camera.";

const AVFOUNDATION: Backend = {
  format: "avfoundation",
  failures: [
    [/Invalid device index|device not found/i, UNPLUGGED],
    [/Cannot use|not authorized/i, NOT_PERMITTED],
  ],
  // It lists its modes only to refuse one.
  listModes: ["-video_size", "1x1"],
  // ffmpeg takes only a mode's highest rate.
  modesIn: (listing) =>
    Array.from(listing.matchAll(/(\d+)x(\d+)@\[[\d.]+ ([\d.]+)\]fps/g), (match) => {
      const [, width = 0, height = 0, frameRate] = match.map(Number);
      return { width, height, frameRate };
    }),
  optionsFor: (mode, wish) => optionsOf(mode ?? wish, wish),
};

export async function listAvFoundation(signal?: AbortSignal): Promise<Webcam[]> {
  const { text } = await ask(FFMPEG, ["-hide_banner", "-f", "avfoundation", "-list_devices", "true", "-i", ""], signal);
  const [videos = ""] = text.split("AVFoundation audio devices");
  const entries = videos.matchAll(/\] \[(\d+)\] (?!Capture screen \d)(.+)/g);
  // By its number: ffmpeg would read a name that starts with a digit as one, and a colon in it as the microphone.
  const found = Array.from(entries, ([, index, name = ""]) => ({ name: name.trim(), input: `${index}:none` }));
  return numbered(AVFOUNDATION, found);
}
