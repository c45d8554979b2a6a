import { captureWithFfmpeg } from "../programs/ffmpeg";
import { ask, FFMPEG } from "../programs/program";
import { type Mode, nearestMode, numbered, optionsOf, subjectOf, UNPLUGGED, type Webcam } from "./webcam";

const INPUT = ["-hide_banner", "-f", "avfoundation"];
const FAILURES = [
  [/Invalid device index|device not found/i, UNPLUGGED],
  [
    /Cannot use|not authorized/i,
    "is not permitted. Allow Node-RED's terminal under System Settings > Privacy & Security > Camera.",
  ],
] as const;

/** ffmpeg takes only a mode's highest rate. */
function parseAvFoundationModes(text: string): Mode[] {
  return [...text.matchAll(/(\d+)x(\d+)@\[[\d.]+ ([\d.]+)\]fps/g)].map((match) => {
    const [, width = 0, height = 0, frameRate] = match.map(Number);
    return { width, height, frameRate };
  });
}

function deviceAt(index: string, name: string): Webcam {
  // By its number: ffmpeg would read a name that starts with a digit as one, and a colon in it as the microphone.
  const source = ["-i", `${index}:none`];
  return {
    id: name,
    name,
    async capture(wish, recipient): Promise<void> {
      // It lists its modes only to refuse one.
      const { text } = await ask(FFMPEG, [...INPUT, "-video_size", "1x1", ...source], recipient.signal);
      const args = [
        "-f",
        "avfoundation",
        ...optionsOf(nearestMode(parseAvFoundationModes(text), wish) ?? wish, wish),
        ...source,
      ];
      await captureWithFfmpeg(
        { subject: subjectOf(name), failures: FAILURES, limit: wish.limit, isRaw: true, inputOf: () => ({ args }) },
        recipient,
      );
    },
  };
}

export async function listAvFoundation(signal?: AbortSignal): Promise<Webcam[]> {
  const { text } = await ask(FFMPEG, [...INPUT, "-list_devices", "true", "-i", ""], signal);
  const [videos = ""] = text.split("AVFoundation audio devices");
  const found = [...videos.matchAll(/\] \[(\d+)\] (?!Capture screen \d)(.+)/g)];
  return numbered(found.map(([, , name = ""]) => name.trim())).map((name, place) => deviceAt(found[place]![1]!, name));
}
