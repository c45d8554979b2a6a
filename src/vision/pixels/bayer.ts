import type { Size } from "../../base/geometry";
import { levelOf } from "./levels";
import { blankPicture, isTransparent, type Picture } from "./picture";

/** A GRBG Bayer mosaic: one value a pixel, as level × 16. 0 marks a missing pixel, not a black one. */
export interface Mosaic extends Size {
  data: Uint8Array;
}

// Far enough to reach across the two missing columns at the right edge of a dump.
const WIDEST_REACH = 3;

/** 0 for red, 1 for green, 2 for blue. */
export function channelAt(x: number, y: number): number {
  if (y % 2 === 0) return x % 2 === 0 ? 1 : 0;
  return x % 2 === 0 ? 2 : 1;
}

/** What the sensor would make of a picture. Transparent pixels come out darkest. */
export function mosaicOf(picture: Picture): Mosaic {
  const { width, height, channels } = picture;
  const data = new Uint8Array(width * height);
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const at = pixel * channels;
      data[pixel] = 16 * levelOf(isTransparent(picture, at) ? 0 : picture.data[at + channelAt(x, y)]!);
    }
  }
  return { width, height, data };
}

/** The mean of the nearest pixels that measured this channel. */
function estimate({ width, height, data }: Mosaic, x: number, y: number, channel: number): number {
  for (let reach = 0; reach <= WIDEST_REACH; reach++) {
    let sum = 0;
    let count = 0;
    for (let row = Math.max(y - reach, 0); row <= Math.min(y + reach, height - 1); row++) {
      for (let column = Math.max(x - reach, 0); column <= Math.min(x + reach, width - 1); column++) {
        const value = channelAt(column, row) === channel ? data[row * width + column]! : 0;
        sum += value;
        if (value > 0) count++;
      }
    }
    if (count > 0) return Math.round(sum / count);
  }
  return 0;
}

/** The full-color picture, by bilinear interpolation. */
export function interpolate(mosaic: Mosaic): Picture {
  const picture = blankPicture(mosaic);
  for (let y = 0, at = 0; y < mosaic.height; y++) {
    for (let x = 0; x < mosaic.width; x++) {
      for (let channel = 0; channel < 3; channel++) picture.data[at++] = estimate(mosaic, x, y, channel);
    }
  }
  return picture;
}

/** The mosaic as it is: each pixel shows only its own channel. */
export function bayerPicture(mosaic: Mosaic): Picture {
  const picture = blankPicture(mosaic);
  for (let y = 0, pixel = 0; y < mosaic.height; y++) {
    for (let x = 0; x < mosaic.width; x++, pixel++) picture.data[pixel * 3 + channelAt(x, y)] = mosaic.data[pixel]!;
  }
  return picture;
}
