import type { Size } from "../../base/geometry";
import type { Work } from "../../base/work";
import { blankPicture, type Picture } from "./picture";

export interface Turn {
  /** 0, 90, 180 or 270 degrees clockwise. */
  rotate: number;
  /** Left for right, after the rotation. */
  mirror: boolean;
}

const PIXELS_PER_STEP = 50_000;

/** Width for height, where the turn is a quarter. */
export function sidesAfter<T extends Partial<Size>>({ width, height }: T, { rotate }: Turn): T {
  return (rotate % 180 === 0 ? { width, height } : { width: height, height: width }) as T;
}

export function* turned(picture: Picture, turn: Turn): Work<Picture> {
  if (turn.rotate === 0 && !turn.mirror) return picture;
  const { width, height, channels, data } = picture;
  const result = blankPicture(sidesAfter<Size>(picture, turn), channels);
  // The pixel that comes to the top left, and the steps in the original for one to the right and one down.
  const walks = [
    [0, 1, width],
    [(height - 1) * width, -width, 1],
    [height * width - 1, -1, -width],
    [width - 1, width, -1],
  ] as const;
  const [corner, right, down] = walks[turn.rotate / 90]!;
  const [start, step] = turn.mirror ? [corner + (result.width - 1) * right, -right] : [corner, right];
  const rowsPerStep = Math.ceil(PIXELS_PER_STEP / result.width);
  for (let y = 0, to = 0; y < result.height; y++) {
    for (let x = 0, from = (start + y * down) * channels; x < result.width; x++, from += step * channels) {
      for (let channel = 0; channel < channels; channel++) result.data[to++] = data[from + channel]!;
    }
    if (y % rowsPerStep === 0) yield;
  }
  return result;
}
