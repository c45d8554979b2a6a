import { type Box, readRegion, type Size } from "../../base/geometry";
import { isUnset, readFields, readNumber } from "../../base/validate";

/** A box in pixels. With `picture`, they are those of a picture of that size, and the box stretches to any other. */
export interface Region extends Box {
  picture?: Size;
}

export function readTrackRegion(value: unknown): Region {
  const box = readRegion(value);
  const { picture } = readFields(value, "region", "{x, y, width, height}");
  if (isUnset(picture)) return box;
  const fields = readFields(picture, "region.picture", "{width: 640, height: 480}");
  const side = (key: keyof Size): number => readNumber(fields[key], `region.picture.${key}`, { min: 1, max: 100_000 });
  return { ...box, picture: { width: side("width"), height: side("height") } };
}

export function regionOn(size: Size, { x, y, width, height, picture = size }: Region): Box {
  const [across, down] = [size.width / picture.width, size.height / picture.height];
  return { x: x * across, y: y * down, width: width * across, height: height * down };
}
