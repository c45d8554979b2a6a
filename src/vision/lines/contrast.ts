import type { Rgb } from "../pixels/picture";
import { dilated, opened } from "./morphology";
import type { Tape, TaughtTape } from "./tape";
import type { Thumbnail } from "./thumbnail";

/** How many of the tape's sides must be in the picture. With one, a lens's dark corners can pass for tape too. */
export type Sides = "both" | "one";

/** A contrast of 1: 2.7 times as dark or as light, or about as much in color. */
export const UNIT = 1000;

// Added to a brightness, so that the noise in the dark is no contrast.
export const NOISE = 12;
// How much lighter its color makes a cell count. More would make a gray floor dark beside something red.
const MOST_FOR_COLOR = 60;
const COLOR_GAIN = 5;
// What a hue to the side of the tape's counts against it.
const OFF_HUE_COST = 0.7;
// In picture widths: what is wider is a wall or a shadow.
const WIDEST = 0.46;
// How far a cell must stand out: at least, as a share of the taught tape, and as a share of the most within `reach` cells.
// Lower finds tape through more glare, and finds more that is no tape.
const STANDS_OUT = { least: 0.25, ofTaught: 0.25, ofPeak: 0.55, reach: 5 };

const LOGS = new Int16Array(256).map((_, value) => UNIT * Math.log(value + NOISE));

/** Its color apart from its brightness, so that a shadow changes nothing. */
export function chromaOf([red, green, blue]: Rgb): [number, number] {
  const scale = COLOR_GAIN / (red + green + blue + 6 * NOISE);
  return [scale * (red - green), (scale * (red + green - 2 * blue)) / Math.sqrt(3)];
}

function likenessToColor({ data }: Thumbnail, { color, floor }: Pick<TaughtTape, "color" | "floor">): Int16Array {
  const [[tapeA, tapeB], [floorA, floorB]] = [chromaOf(color), chromaOf(floor)];
  const length = Math.hypot(tapeA - floorA, tapeB - floorB) || 1;
  const [towardA, towardB] = [(tapeA - floorA) / length, (tapeB - floorB) / length];
  const likeness = new Int16Array(data.length / 3);
  for (let cell = 0, at = 0; cell < likeness.length; cell++, at += 3) {
    const chroma = chromaOf([data[at]!, data[at + 1]!, data[at + 2]!]);
    const a = chroma[0] - floorA;
    const b = chroma[1] - floorB;
    likeness[cell] = UNIT * Math.max(0, a * towardA + b * towardB - OFF_HUE_COST * Math.abs(a * towardB - b * towardA));
  }
  return likeness;
}

/** How like the tape each cell is. A dark green or a bright yellow is neither black nor white. */
export function likenessOf(thumbnail: Thumbnail, tape: Tape): Int16Array {
  if (typeof tape === "object" && tape.kind === "colored") return likenessToColor(thumbnail, tape);
  const { data } = thumbnail;
  const isDark = (typeof tape === "object" ? tape.kind : tape) === "dark";
  const likeness = new Int16Array(data.length / 3);
  for (let cell = 0, at = 0; cell < likeness.length; cell++, at += 3) {
    const most = Math.max(data[at]!, data[at + 1]!, data[at + 2]!);
    const least = Math.min(data[at]!, data[at + 1]!, data[at + 2]!);
    likeness[cell] = isDark ? -LOGS[Math.min(255, most + Math.min(most - least, MOST_FOR_COLOR))]! : LOGS[least]!;
  }
  return likeness;
}

/** How far each cell stands out from the floor around it, in `UNIT`s. */
export function contrastsOf(likeness: Int16Array, thumbnail: Thumbnail, sides: Sides): Int16Array {
  const contrasts = opened(likeness, thumbnail, WIDEST, sides === "both");
  for (let cell = 0; cell < contrasts.length; cell++) contrasts[cell] = likeness[cell]! - contrasts[cell]!;
  return contrasts;
}

/** 1 for the cells that may be tape, with an empty cell all around. */
export function maskOf(contrasts: Int16Array, thumbnail: Thumbnail, tape: Tape): Uint8Array {
  const { width, height } = thumbnail;
  const least = UNIT * (typeof tape === "object" ? STANDS_OUT.ofTaught * tape.contrast : STANDS_OUT.least);
  const peaks = dilated(contrasts, thumbnail, STANDS_OUT.reach);
  const mask = new Uint8Array((width + 2) * (height + 2));
  for (let row = 0, cell = 0; row < height; row++) {
    for (let at = (row + 1) * (width + 2) + 1, end = at + width; at < end; at++, cell++)
      if (contrasts[cell]! > Math.max(least, STANDS_OUT.ofPeak * peaks[cell]!)) mask[at] = 1;
  }
  return mask;
}
