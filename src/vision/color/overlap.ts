import type { Rgb } from "../pixels/picture";
import { type Color, isRgbColor, levelsOf, RGB_CHANNELS, type RgbColor } from "./color";

interface Overlap {
  first: string;
  second: string;
  /** A pixel value that both colors take. */
  pixel: Rgb;
}

export function sharedPixel(a: RgbColor, b: RgbColor): Rgb | undefined {
  const [red, green, blue] = RGB_CHANNELS.map((channel) => {
    const [low, high] = levelsOf([Math.max(a[channel][0], b[channel][0]), Math.min(a[channel][1], b[channel][1])]);
    return low <= high ? low * 16 : undefined;
  });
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
