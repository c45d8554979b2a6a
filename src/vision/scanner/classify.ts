import { wholeOf } from "../../base/geometry";
import { Classifier } from "../color/classifier";
import type { Color } from "../color/color";
import { StepTable, slotOf } from "../color/step-table";
import type { Picture } from "../pixels/picture";
import { rangeLayer } from "./range-layer";
import { emptyRuns } from "./runs";

/** The slot of the range that takes each pixel. A pixel in a taught color's range goes to the nearest taught color. */
export function classify(picture: Picture, colors: readonly Color[]): Uint8Array {
  const { width, height } = picture;
  const [classifier, table] = [Classifier.of(colors), StepTable.of(colors)];
  const [reader, runs] = [rangeLayer(picture, classifier).readerOf(wholeOf(picture)), emptyRuns(width)];
  const slots = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    reader.read(y, runs);
    for (let run = 0; run < runs.count; run++) {
      const [slot, start, end] = [runs.slots[run]!, y * width + runs.starts[run]!, y * width + runs.starts[run + 1]!];
      if (slot) slots.fill(slot, start, end);
      for (let at = start; at < end && classifier.slots[slot - 1]?.look; at++)
        slots[at] = slotOf(table.codeOf(table.cellAt(picture, at))) || slot;
    }
  }
  return slots;
}
