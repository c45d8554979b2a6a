import { wholeOf } from "../../base/geometry";
import { Classifier } from "../color/classifier";
import type { Color } from "../color/color";
import type { Picture } from "../pixels/picture";
import { fastestReader } from "./blob-scanner";
import { emptyRuns } from "./runs";

/** The slot of every pixel. */
export function classify(picture: Picture, colors: readonly Color[]): Uint8Array {
  const { width, height } = picture;
  const [reader, runs] = [fastestReader(picture, Classifier.of(colors), wholeOf(picture)), emptyRuns(width)];
  const slots = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    reader.read(y, runs);
    for (let run = 0; run < runs.count; run++) {
      if (runs.slots[run])
        slots.fill(runs.slots[run]!, y * width + runs.starts[run]!, y * width + runs.starts[run + 1]!);
    }
  }
  return slots;
}
