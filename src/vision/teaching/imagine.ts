// One picture shows an object in one light and on one ground. These tell what its pixels may be elsewhere.

import { areaOf, clamp } from "../../base/geometry";
import type { Rgb } from "../pixels/picture";
import type { Segment } from "./segment";

// An object up to this many pixels wide is all edge. How far such pixels mix with the ground, and how much purer they
// may be than they look. Wider mixes keep a small object's rim, and take more of its background.
const BLEND = { side: 14, toward: 0.5, away: 0.45 };
const FEWEST_PIXELS = 300;
// Cameras start to compress a channel well before it reaches 255.
const CLIPPED = 235;
// The most that a clipped channel may hide: of its lead over the others, and of light. Higher widens a sunlit color's range.
const HIDDEN = { lead: 3, light: 1.5 };

/** From 0 up to 1, spread evenly over the indexes and always alike, so that a picture always teaches the same color. */
const spread = (index: number, prime: number): number => (index * Math.sqrt(prime)) % 1;

/** Blur and a camera's coarse color mix a small object with its ground. */
function blended({ box, pixels }: Segment, ground: readonly Rgb[]): readonly Rgb[] {
  if (ground.length === 0) return pixels;
  const strength = Math.min(1, BLEND.side ** 2 / areaOf(box));
  return Array.from({ length: Math.max(FEWEST_PIXELS, pixels.length) }, (_, index) => {
    const [pixel, other] = [pixels[index % pixels.length]!, ground[Math.floor(spread(index, 7) * ground.length)]!];
    const share = strength * (spread(index, 11) * (BLEND.toward + BLEND.away) - BLEND.away);
    const mix = (channel: 0 | 1 | 2): number =>
      Math.round(clamp(pixel[channel] + share * (other[channel] - pixel[channel]), 0, 255));
    return [mix(0), mix(1), mix(2)];
  });
}

/** A clipped channel hides part of its lead over the others, which bends the hue: red in the sun looks orange. */
function unclipped(pixel: Rgb, index: number): Rgb {
  const brightest = Math.max(...pixel);
  if (brightest < CLIPPED) return pixel;
  const [lead, dimming] = [1 + HIDDEN.lead * spread(index, 2), 1 + HIDDEN.light * spread(index, 3)];
  const shown = (value: number): number => Math.round((value === brightest ? value : value / lead) / dimming);
  return [shown(pixel[0]), shown(pixel[1]), shown(pixel[2])];
}

export function imaginedPixels(segment: Segment, ground: readonly Rgb[]): Rgb[] {
  return blended(segment, ground).map(unclipped);
}
