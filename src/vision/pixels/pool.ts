import type { Size } from "../../base/geometry";
import type { Picture } from "./picture";

// Fresh memory for each picture of a stream can cost more than decoding it, so the last few are used again.
const MOST_SPARES = 2;

const spares: Uint8Array[] = [];
const recyclable = new WeakSet<Uint8Array>();

/** A picture whose pixels are all still to be written. */
export function pooledPicture({ width, height }: Size, channels: 3 | 4 = 3): Picture {
  const index = spares.findIndex(({ length }) => length === channels * width * height);
  const data = index < 0 ? new Uint8Array(channels * width * height) : spares.splice(index, 1)[0]!;
  recyclable.add(data);
  return { width, height, channels, data };
}

/** For a picture that is handed to someone who may hold on to it: its pixels then never change. */
export function kept(picture: Picture): Picture {
  recyclable.delete(picture.data);
  return picture;
}

/** Lets a later picture overwrite this one, unless it is `kept`, or did not come from the pool. */
export function recycle({ data }: Picture): void {
  if (recyclable.delete(data) && spares.push(data) > MOST_SPARES) spares.shift();
}
