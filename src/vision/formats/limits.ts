import { AvrcamError } from "../../base/errors";
import type { Size } from "../../base/geometry";

export const MAX_PICTURE_BYTES = 64 * 1024 * 1024;
export const MAX_PICTURE_PIXELS = 120e6;

const LONGEST_SIDE = 65_535;

export function tooManyBytes(): AvrcamError {
  return new AvrcamError("TOO_LARGE", "The picture is over 64 MB. Send a smaller or more compressed one.");
}

export function tooManyPixels(): AvrcamError {
  return new AvrcamError(
    "TOO_LARGE",
    "The picture has over 120 megapixels, or a side of over 65,535. Send a smaller one.",
  );
}

export function checkByteCount(bytes: number): void {
  if (bytes > MAX_PICTURE_BYTES) throw tooManyBytes();
}

export function checkPixelCount({ width, height }: Size): void {
  if (width * height > MAX_PICTURE_PIXELS || Math.max(width, height) > LONGEST_SIDE) throw tooManyPixels();
}
