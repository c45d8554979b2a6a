import { areaOf, type Box, clamp, wholeOf } from "../../base/geometry";
import { isTransparent, type Picture, pixelAt, type Rgb } from "./picture";

export interface Sample {
  x: number;
  y: number;
  pixel: Rgb;
}

/** About `count` evenly spaced, opaque pixels of the part of a box that lies on the picture. The default is all of it. */
export function samplesIn(picture: Picture, count: number, box: Box = wholeOf(picture)): Sample[] {
  const step = Math.max(1, Math.sqrt(areaOf(box) / count));
  const along = (start: number, length: number, limit: number): number[] => {
    const steps = clamp(Math.round(length / step), 1, count);
    const places = Array.from({ length: steps }, (_, index) => Math.floor(start + ((index + 0.5) * length) / steps));
    return places.filter((place) => place >= 0 && place < limit);
  };
  const columns = along(box.x, box.width, picture.width);
  return along(box.y, box.height, picture.height).flatMap((y) =>
    columns
      .filter((x) => !isTransparent(picture, (y * picture.width + x) * picture.channels))
      .map((x) => ({ x, y, pixel: pixelAt(picture, x, y) })),
  );
}

export function meanOf(pixels: readonly Rgb[]): Rgb {
  let [red, green, blue] = [0, 0, 0];
  for (const pixel of pixels) {
    red += pixel[0];
    green += pixel[1];
    blue += pixel[2];
  }
  return [Math.round(red / pixels.length), Math.round(green / pixels.length), Math.round(blue / pixels.length)];
}
