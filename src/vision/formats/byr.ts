import type { Size } from "../../base/geometry";
import { channelAt, type Mosaic, mosaicOf } from "../pixels/bayer";
import { fitInto, type Picture } from "../pixels/picture";

// AVRcamVIEW's snapshot: the mosaic column by column, each pixel as A, R, G, B with only its own color set.
export const BYR_SIZE: Size = { width: 176, height: 144 };
const BYTES_PER_PIXEL = 4;
const BYR_BYTES = BYR_SIZE.width * BYR_SIZE.height * BYTES_PER_PIXEL;

function forEachPixel(visit: (pixel: number, at: number, channel: number) => void): void {
  for (let x = 0; x < BYR_SIZE.width; x++) {
    for (let y = 0; y < BYR_SIZE.height; y++) {
      visit(y * BYR_SIZE.width + x, (x * BYR_SIZE.height + y) * BYTES_PER_PIXEL, channelAt(x, y));
    }
  }
}

export function encodeByr({ data }: Mosaic): Uint8Array<ArrayBuffer> {
  const file = new Uint8Array(BYR_BYTES);
  forEachPixel((pixel, at, channel) => {
    file[at] = 0xff;
    file[at + 1 + channel] = data[pixel]!;
  });
  return file;
}

/** A picture that did not come from a sensor is saved as the sensor would have seen it. */
export function byrOf({ picture, mosaic }: { picture: Picture; mosaic?: Mosaic }): Uint8Array<ArrayBuffer> {
  return encodeByr(mosaic ?? mosaicOf(fitInto(picture, BYR_SIZE)));
}

/** The format has no signature, so it is known by its size and its layout. Undefined if the bytes are something else. */
export function decodeByr(file: Uint8Array): Mosaic | undefined {
  if (file.length !== BYR_BYTES) return undefined;
  const data = new Uint8Array(BYR_SIZE.width * BYR_SIZE.height);
  let isByr = true;
  forEachPixel((pixel, at, channel) => {
    data[pixel] = file[at + 1 + channel]!;
    isByr &&= file[at] === 0xff && file[at + 1]! + file[at + 2]! + file[at + 3]! === data[pixel];
  });
  return isByr ? { ...BYR_SIZE, data } : undefined;
}
