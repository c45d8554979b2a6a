import { channelAt, type Mosaic, mosaicOf } from "../picture/bayer";
import { fitInto, type Picture } from "../picture/picture";
import { SENSOR } from "../protocol/messages";

// AVRcamVIEW's snapshot: the mosaic column by column, each pixel as A, R, G, B with only its own color set.
const BYTES_PER_PIXEL = 4;
const BYR_BYTES = SENSOR.width * SENSOR.height * BYTES_PER_PIXEL;

function forEachPixel(visit: (pixel: number, at: number, channel: number) => void): void {
  for (let x = 0; x < SENSOR.width; x++) {
    for (let y = 0; y < SENSOR.height; y++) {
      visit(y * SENSOR.width + x, (x * SENSOR.height + y) * BYTES_PER_PIXEL, channelAt(x, y));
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
  return encodeByr(mosaic ?? mosaicOf(fitInto(picture, SENSOR)));
}

/** The format has no signature, so it is known by its size and its layout. Undefined if the bytes are something else. */
export function decodeByr(file: Uint8Array): Mosaic | undefined {
  if (file.length !== BYR_BYTES) return undefined;
  const data = new Uint8Array(SENSOR.width * SENSOR.height);
  let isByr = true;
  forEachPixel((pixel, at, channel) => {
    data[pixel] = file[at + 1 + channel]!;
    isByr &&= file[at] === 0xff && file[at + 1]! + file[at + 2]! + file[at + 3]! === data[pixel];
  });
  return isByr ? { ...SENSOR, data } : undefined;
}
