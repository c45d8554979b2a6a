import type { Size } from "../../base/geometry";
import type { Picture } from "./picture";

// Fresh memory for each picture of a stream can cost more than decoding it, so the last few are used again.
const MOST_SPARES = 3;

const spares: Uint8Array[] = [];
const holders = new WeakMap<Picture, number>();

const GIVEN_BACK: PropertyDescriptor = {
  get(): never {
    throw new Error("A picture was used after it was given back. Whoever holds one must take it first.");
  },
};

/** A picture whose pixels are all still to be written. The caller holds it. */
export function pooledPicture({ width, height }: Size, channels: 3 | 4 = 3): Picture {
  const index = spares.findIndex(({ length }) => length === channels * width * height);
  const data = index < 0 ? new Uint8Array(channels * width * height) : spares.splice(index, 1)[0]!;
  const picture = { width, height, channels, data };
  holders.set(picture, 1);
  return picture;
}

/** Keeps a picture's pixels as they are until `giveBack`. One that is never given back is simply collected. */
export function take(picture: Picture): Picture {
  const count = holders.get(picture);
  if (count === 0) GIVEN_BACK.get?.();
  if (count) holders.set(picture, count + 1);
  return picture;
}

/** After its last holder, a later picture gets its memory, and any use of its pixels throws. */
export function giveBack(picture: Picture): void {
  const count = holders.get(picture);
  if (count === undefined) return;
  const { data } = picture;
  holders.set(picture, count - 1);
  if (count > 1) return;
  Object.defineProperty(picture, "data", GIVEN_BACK);
  if (spares.push(data) > MOST_SPARES) spares.shift();
}

/** Holds a picture for as long as some work takes. */
export async function holding<T>(picture: Picture, work: (picture: Picture) => Promise<T>): Promise<T> {
  take(picture);
  try {
    return await work(picture);
  } finally {
    giveBack(picture);
  }
}
