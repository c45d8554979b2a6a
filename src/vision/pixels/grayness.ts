import type { Picture } from "./picture";

const SAMPLES = 199;
// A camera in night mode sends no color at all, where a gray floor by day still has some.
const MOST_CHROMA = 3;
// Fewer shades are a blank or a drawn picture.
const FEWEST_SHADES = 24;

/** Whether it is a black-and-white photo. */
export function isMonochrome({ width, height, channels, data }: Picture): boolean {
  const shades = new Set<number>();
  for (let sample = 0; sample < SAMPLES; sample++) {
    const [x, y] = [Math.floor(((sample * Math.SQRT2) % 1) * width), Math.floor((sample / SAMPLES) * height)];
    const at = (y * width + x) * channels;
    const green = data[at + 1]!;
    if (Math.abs(data[at]! - green) > MOST_CHROMA || Math.abs(data[at + 2]! - green) > MOST_CHROMA) return false;
    shades.add(green);
  }
  return shades.size >= FEWEST_SHADES;
}
