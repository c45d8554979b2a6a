import type { Range } from "../../base/geometry";
import { hueOf, hueOffset, hueSpan, valueOfRgb, wrapHue } from "../pixels/hsv";
import type { HsvRange } from "./color";

/** A cube of 8 × 8 × 8 pixel values, named by its darkest corner. */
export interface Cell {
  red: number;
  green: number;
  blue: number;
}

/** How much of a cell a color takes. "some" is always safe to say. */
export type Verdict = "all" | "some" | "none";

const CELL_SIZE = 8;
const FAR_SIDE = CELL_SIZE - 1;
// Keeps rounding from turning "some" into a wrong "all" or "none".
const SLACK = 1e-3;

/** For each cell, where its hues start and how far they go. Filled as cells are asked for; a span of 0 is not known yet. */
const hueStarts = new Float32Array(1 << 15);
const hueSpans = new Float32Array(1 << 15);

// A cube that is off the gray axis has its extreme hues at its corners.
function measureHues({ red, green, blue }: Cell, index: number): void {
  const middle = hueOf(red, green, blue);
  let lowest = 0;
  let highest = 0;
  for (let corner = 1; corner < 8; corner++) {
    const hue = hueOf(
      red + (corner & 1) * FAR_SIDE,
      green + ((corner >> 1) & 1) * FAR_SIDE,
      blue + (corner >> 2) * FAR_SIDE,
    );
    lowest = Math.min(lowest, hueOffset(middle, hue));
    highest = Math.max(highest, hueOffset(middle, hue));
  }
  hueStarts[index] = wrapHue(middle + lowest - SLACK);
  hueSpans[index] = highest - lowest + 2 * SLACK;
}

function hueVerdict(range: Range, cell: Cell): Verdict {
  const span = hueSpan(range);
  if (span === 360) return "all";
  if (cell.red === cell.green && cell.green === cell.blue) return "some";
  const index = (cell.red << 7) | (cell.green << 2) | (cell.blue >> 3);
  if (hueSpans[index] === 0) measureHues(cell, index);
  const start = wrapHue(hueStarts[index]! - range[0]);
  const end = start + hueSpans[index]!;
  if (end <= span) return "all";
  return start > span && end < 360 ? "none" : "some";
}

function rangeVerdict(range: Range, lowest: number, highest: number): Verdict {
  if (highest < range[0] || lowest > range[1]) return "none";
  return lowest >= range[0] && highest <= range[1] ? "all" : "some";
}

export function hsvVerdict(color: HsvRange, cell: Cell): Verdict {
  const max = Math.max(cell.red, cell.green, cell.blue);
  const min = Math.min(cell.red, cell.green, cell.blue);
  const value = rangeVerdict(color.value, valueOfRgb(max, 0, 0), valueOfRgb(max + FAR_SIDE, 0, 0));
  if (value === "none") return value;
  const palest = max === min ? 0 : (100 * (max - min - FAR_SIDE)) / max;
  const strongest = (100 * (max + FAR_SIDE - min)) / (max + FAR_SIDE);
  const saturation = rangeVerdict(color.saturation, palest, strongest);
  if (saturation === "none") return saturation;
  const hue = hueVerdict(color.hue, cell);
  if (hue === "none") return hue;
  return value === "all" && saturation === "all" ? hue : "some";
}
