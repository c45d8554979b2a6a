import type { Size } from "../../base/geometry";
import type { Picture } from "../pixels/picture";

// More cells tell thinner tape, and take longer.
const LONGEST_SIDE = 96;

/** A picture shrunk to cells, each the mean of four pixels. */
export interface Thumbnail extends Picture {
  /** Pixels to a cell. */
  scale: number;
}

export function thumbnailOf(picture: Picture): Thumbnail {
  const scale = Math.max(1, Math.max(picture.width, picture.height) / LONGEST_SIDE);
  const size: Size = {
    width: Math.max(1, Math.round(picture.width / scale)),
    height: Math.max(1, Math.round(picture.height / scale)),
  };
  const offsetsOf = (side: keyof Size, share: number, stride: number): Int32Array =>
    new Int32Array(size[side]).map((_, cell) => stride * Math.floor(((cell + share) * picture[side]) / size[side]));
  const rowBytes = picture.channels * picture.width;
  const [lefts, rights] = [offsetsOf("width", 0.25, picture.channels), offsetsOf("width", 0.75, picture.channels)];
  const [tops, bottoms] = [offsetsOf("height", 0.25, rowBytes), offsetsOf("height", 0.75, rowBytes)];
  const [from, data] = [picture.data, new Uint8Array(3 * size.width * size.height)];
  for (let row = 0, at = 0; row < size.height; row++) {
    const top = tops[row]!;
    const bottom = bottoms[row]!;
    for (let column = 0; column < size.width; column++) {
      for (let left = lefts[column]!, right = rights[column]!, end = at + 3; at < end; left++, right++, at++)
        data[at] = (from[top + left]! + from[top + right]! + from[bottom + left]! + from[bottom + right]!) >> 2;
    }
  }
  return { ...size, channels: 3, data, scale };
}
