import type { Box, Size } from "../../base/geometry";

export type Rgb = readonly [red: number, green: number, blue: number];

/** Rows from the top, as RGB or RGBA bytes. */
export interface Picture extends Size {
  channels: 3 | 4;
  data: Uint8Array;
}

/** A pixel whose alpha is below this is transparent, and belongs to no color. */
const OPAQUE_ALPHA = 128;

export function blankPicture({ width, height }: Size, channels: 3 | 4 = 3): Picture {
  return { width, height, channels, data: new Uint8Array(width * height * channels) };
}

export function pixelAt({ width, channels, data }: Picture, x: number, y: number): Rgb {
  const at = (y * width + x) * channels;
  return [data[at]!, data[at + 1]!, data[at + 2]!];
}

/** `at` is the offset of the pixel's first byte. */
export function isTransparent({ channels, data }: Picture, at: number): boolean {
  return channels === 4 && data[at + 3]! < OPAQUE_ALPHA;
}

/** Paints the part of the box that lies on the picture. */
export function fillBox(picture: Picture, box: Box, [red, green, blue]: Rgb): void {
  const { width, height, channels, data } = picture;
  const left = Math.max(box.x, 0);
  const right = Math.min(box.x + box.width, width);
  for (let y = Math.max(box.y, 0); y < Math.min(box.y + box.height, height); y++) {
    for (let at = (y * width + left) * channels; at < (y * width + right) * channels; at += channels) {
      data[at] = red;
      data[at + 1] = green;
      data[at + 2] = blue;
    }
  }
}

export function fitsInto({ width, height }: Size, limit: Partial<Size>): boolean {
  return width <= (limit.width ?? width) && height <= (limit.height ?? height);
}

/** The largest size of this shape that fits into `room`. */
export function fittedSize({ width, height }: Size, room: Size): Size {
  const scale = Math.min(room.width / width, room.height / height);
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** Scales a picture into `size` with its shape kept, centered between transparent bars. */
export function fitInto(picture: Picture, size: Size): Picture {
  if (picture.width === size.width && picture.height === size.height) return picture;
  const { width, height } = fittedSize(picture, size);
  const fitted = blankPicture(size, 4);
  const { channels, data } = picture;
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * picture.height) / height) * picture.width;
    let to = ((y + ((size.height - height) >> 1)) * size.width + ((size.width - width) >> 1)) * 4;
    for (let x = 0; x < width; x++, to += 4) {
      const from = (row + Math.floor(((x + 0.5) * picture.width) / width)) * channels;
      fitted.data[to] = data[from]!;
      fitted.data[to + 1] = data[from + 1]!;
      fitted.data[to + 2] = data[from + 2]!;
      fitted.data[to + 3] = channels === 4 ? data[from + 3]! : 255;
    }
  }
  return fitted;
}

/** Every `stride`th pixel of every `stride`th row. */
export function thinned(picture: Picture, stride: number): Picture {
  if (stride === 1) return picture;
  const { channels, data } = picture;
  const [width, height] = [Math.ceil(picture.width / stride), Math.ceil(picture.height / stride)];
  const [thin, pace] = [new Uint8Array(width * height * channels), stride * channels];
  for (let y = 0, to = 0; y < height; y++) {
    for (let from = y * pace * picture.width, end = to + width * channels; to < end; to += channels, from += pace) {
      thin[to] = data[from]!;
      thin[to + 1] = data[from + 1]!;
      thin[to + 2] = data[from + 2]!;
      if (channels === 4) thin[to + 3] = data[from + 3]!;
    }
  }
  return { width, height, channels, data: thin };
}

/** The picture as bands of rows, for work in slices. They share its bytes, and each starts on an even row. */
export function* bandsOf(picture: Picture): Generator<{ band: Picture; top: number }> {
  const rows = 2 * Math.ceil(20_000 / picture.width);
  const rowBytes = picture.width * picture.channels;
  for (let top = 0; top < picture.height; top += rows) {
    const height = Math.min(rows, picture.height - top);
    yield { band: { ...picture, height, data: picture.data.subarray(top * rowBytes, (top + height) * rowBytes) }, top };
  }
}
