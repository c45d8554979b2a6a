import type { Range } from "../../base/geometry";
import type { Rgb } from "../pixels/picture";
import { type Color, isRgbColor, levelsOf, type RgbColor } from "./color";

export interface Overlap {
  first: string;
  second: string;
  /** A pixel value that both colors take. */
  pixel: Rgb;
}

function sharedValue(a: Range, b: Range): number | undefined {
  const [aLow, aHigh] = levelsOf(a);
  const [bLow, bHigh] = levelsOf(b);
  const low = Math.max(aLow, bLow);
  return low <= Math.min(aHigh, bHigh) ? low * 16 : undefined;
}

export function sharedPixel(a: RgbColor, b: RgbColor): Rgb | undefined {
  const red = sharedValue(a.red, b.red);
  const green = sharedValue(a.green, b.green);
  const blue = sharedValue(a.blue, b.blue);
  return red && green && blue ? [red, green, blue] : undefined;
}

/** Every pair of RGB colors whose ranges meet in all three channels. */
export function findOverlaps(colors: readonly Color[]): Overlap[] {
  const ranged = colors.filter(isRgbColor);
  return ranged.flatMap((first, index) =>
    ranged.slice(index + 1).flatMap((second) => {
      const pixel = sharedPixel(first, second);
      return pixel ? [{ first: first.name, second: second.name, pixel }] : [];
    }),
  );
}

export function describeOverlap({ first, second, pixel: [red, green, blue] }: Overlap): string {
  return (
    `The colors "${first}" and "${second}" overlap: both take the pixel red ${red}, green ${green}, blue ${blue}. ` +
    "Narrow one of them until they differ in at least one channel."
  );
}
