import { ColorSet } from "../../src/core/colors/color-set";
import { readRecording } from "../../src/core/recordings/read-recording";

export const MEANING = { colors: ColorSet.read([]), lag: 7 };

export async function entriesOf(path, from = undefined) {
  const entries = [];
  for await (const entry of readRecording(path, MEANING, from)) entries.push(entry);
  return entries;
}

/** A recording with one object whose x counts the frames, `stepMs` apart. */
export function recordingOf(count, stepMs) {
  const header = { format: "avrcam-recording", version: 1, time: 0, colors: [] };
  const frames = Array.from({ length: count }, (_, x) => {
    const object = { color: "red", slot: 1, x, y: 5, width: 9, height: 9, cx: x + 4, cy: 9, area: 81 };
    return { time: x * stepMs, width: 176, height: 144, objects: [object] };
  });
  return [header, ...frames].map((line) => `${JSON.stringify(line)}\n`).join("");
}
