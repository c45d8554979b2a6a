import type { Size } from "../../base/geometry";
import { copyInto, inSlices, type Work } from "../../base/work";
import type { Picture } from "./picture";

// Fresh memory for each picture of a stream can cost more than decoding it, so the last few are used again.
const MOST_SPARES = 4;
const LARGEST_SPARE = 9 * 1024 * 1024;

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
  return adopted({ width, height, channels, data });
}

/** Makes the caller the one holder of a picture that has its memory to itself, as one from another thread has. */
export function adopted(picture: Picture): Picture {
  holders.set(picture, 1);
  return picture;
}

export function copyOf(picture: Picture): Picture {
  const copy = pooledPicture(picture, picture.channels);
  copy.data.set(picture.data);
  return copy;
}

/** The same in slices, for a picture of any size. The caller must hold it meanwhile. */
export function* copying(picture: Picture): Work<Picture> {
  const copy = pooledPicture(picture, picture.channels);
  yield* copyInto(copy.data, picture.data);
  return copy;
}

/** The picture itself if the caller is its only holder, or else a copy: either may move to another thread. */
export const movable = async (picture: Picture): Promise<Picture> =>
  holders.get(picture) === 1 ? picture : inSlices(copying(picture));

/** Pictures are decoded in one thread and given back in another, so spares travel the other way. */
export const takeSpare = (): Uint8Array | undefined => spares.pop();

export function addSpare(data: Uint8Array | undefined): void {
  if (data && data.length <= LARGEST_SPARE && spares.push(data) > MOST_SPARES) spares.shift();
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
  addSpare(data);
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
