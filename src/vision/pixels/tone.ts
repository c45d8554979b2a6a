import type { Range } from "../../base/geometry";
import type { Rgb } from "./picture";

// Compares pixels by their place on a color wheel, which shade hardly moves, and by the logarithm of their light.

// Keeps the noise of dark pixels from passing for color.
const DARKNESS = 40;
const LIGHTS = Float32Array.from({ length: 256 }, (_, value) => Math.log(value + 30));
const DULLEST_WITH_HUE = 0.11;

/** How much one surface varies if it is gray, and how much more for each unit of vividness. */
const SPREADS = { hue: [0.035, 0.12], paleness: [0.05, 0.16], light: [0.13, 0.9] } as const;

/** How far a pixel is from one color, where 1 is about as much as one surface varies. */
export type Gauge = (red: number, green: number, blue: number) => number;

const wheelX = (red: number, green: number, blue: number): number =>
  (red - (green + blue) / 2) / (Math.max(red, green, blue) + DARKNESS);
const wheelY = (red: number, green: number, blue: number): number =>
  (0.866 * (green - blue)) / (Math.max(red, green, blue) + DARKNESS);

/** 0 for gray, white and black, up to 0.86 for a pure, bright color. */
export function vividnessOf([red, green, blue]: Rgb): number {
  return Math.sqrt(wheelX(red, green, blue) ** 2 + wheelY(red, green, blue) ** 2);
}

/** The logarithm of a pixel's brightness. */
export const lightOf = (red: number, green: number, blue: number): number => LIGHTS[Math.max(red, green, blue)]!;

/** Whether a pixel is colorful enough for its hue to be more than noise. */
export function hasHue(pixel: Rgb): boolean {
  return vividnessOf(pixel) >= DULLEST_WITH_HUE;
}

/** A vivid surface is known by its hue in light and shade, while only its brightness tells a gray one from others. */
export function gaugeOf(pixel: Rgb, lightLeeway = 1, vividLeeway = 1): Gauge {
  const [x0, y0, light] = [wheelX(...pixel), wheelY(...pixel), lightOf(...pixel)];
  const vividness = Math.sqrt(x0 * x0 + y0 * y0);
  const [outwardX, outwardY] = vividness > 0 ? [x0 / vividness, y0 / vividness] : [1, 0];
  const per = ([ofGray, more]: Range): number => 1 / (ofGray + more * vividness);
  const [perHue, perPaleness, perLight] = [per(SPREADS.hue), per(SPREADS.paleness), per(SPREADS.light) / lightLeeway];
  // A gray that is more vivid is another color.
  const perOutward = vividness < DULLEST_WITH_HUE ? 1 : 1 / vividLeeway;
  return (red, green, blue) => {
    const x = wheelX(red, green, blue) - x0;
    const y = wheelY(red, green, blue) - y0;
    const hue = (y * outwardX - x * outwardY) * perHue;
    const outward = (x * outwardX + y * outwardY) * perPaleness;
    const paleness = outward > 0 ? outward * perOutward : outward;
    const shade = (lightOf(red, green, blue) - light) * perLight;
    return Math.sqrt(hue * hue + paleness * paleness + shade * shade);
  };
}
