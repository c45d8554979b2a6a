import { clamp } from "../../base/geometry";
import type { Rgb } from "../pixels/picture";

/** How far light and cameras may differ. Gains are standard deviations of the logarithm. */
export interface LightChange {
  /** Whether the object may turn up at any brightness, however bright it is now. */
  forgetsBrightness: boolean;
  exposure: number;
  /** Red against blue. */
  warmth: number;
  /** Green against both. */
  tint: number;
  vividness: number;
  /** How far beyond its limit a clipped channel may really be. */
  clipping: number;
  /** A standard deviation in pixel values. */
  noise: number;
}

export const ANY_LIGHT: LightChange = {
  forgetsBrightness: true,
  exposure: 0.5,
  warmth: 0.1,
  tint: 0.1,
  vividness: 0.25,
  clipping: 1.5,
  noise: 12,
};

/** For colors that brightness tells apart: in any light, they would take everything. */
export const SIMILAR_LIGHT: LightChange = {
  forgetsBrightness: false,
  exposure: 0.17,
  warmth: 0.05,
  tint: 0.03,
  vividness: 0.1,
  clipping: 0.1,
  noise: 6,
};

const USUAL_BRIGHTNESS = 170;
// Cameras start to compress a channel well before it reaches 255.
const CLIPPED = 220;
const BELL_SIZE = 4093;

/** Bell-shaped numbers with a standard deviation of 1. They are always the same, so a picture always teaches alike. */
function makeBell(): Float64Array {
  let state = 1;
  const uniform = (): number => {
    state = (state * 48271) % 0x7fffffff;
    return state / 0x7fffffff;
  };
  return Float64Array.from({ length: BELL_SIZE }, () => 2 * (uniform() + uniform() + uniform() - 1.5));
}

/** `count` of the pixels in turn, each as it might look in another light. */
export function relit(pixels: readonly Rgb[], count: number, change: LightChange): Rgb[] {
  const bell = makeBell();
  let drawn = 0;
  const draw = (deviation: number): number => deviation * bell[drawn++ % BELL_SIZE]!;
  const gain = (deviation: number): number => Math.exp(draw(deviation));
  return Array.from({ length: count }, (_, index): Rgb => {
    const pixel = pixels[index % pixels.length]!;
    const brightness = Math.max(...pixel, 1);
    // A clipped channel hides part of its lead over the others, which bends the hue: red in the sun looks orange.
    const hiddenLead = brightness >= CLIPPED ? Math.exp(Math.abs(draw(change.clipping))) : 1;
    const [red, green, blue] = pixel.map((value) => (value >= CLIPPED ? value : value / hiddenLead));
    const exposure = gain(change.exposure) * (change.forgetsBrightness ? USUAL_BRIGHTNESS / brightness : 1);
    const [warmth, tint, vividness] = [gain(change.warmth), gain(change.tint), gain(change.vividness)];
    const gray = (red! + green! + blue!) / 3;
    const shown = (value: number, balance: number): number =>
      clamp(Math.round((gray + (value - gray) * vividness) * exposure * balance + draw(change.noise)), 0, 255);
    return [shown(red!, warmth), shown(green!, tint), shown(blue!, 1 / warmth)];
  });
}
