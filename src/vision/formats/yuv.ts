import type { Size } from "../../base/geometry";
import type { Picture } from "../pixels/picture";

export interface YuvCoding {
  /** The shares of red and of blue in the brightness. */
  weights: readonly [number, number];
  /** From 0 to 255, where most video goes from 16 to 235. */
  isFullRange: boolean;
}

export const BT_601 = [0.299, 0.114] as const;
export const BT_709 = [0.2126, 0.0722] as const;
export const JPEG_CODING: YuvCoding = { weights: BT_601, isFullRange: true };

/** A frame of yuv420p video, which has half the bytes of its pixels. They lie at the start of the picture that it will become. */
export class YuvFrame {
  coding = JPEG_CODING;

  constructor(readonly picture: Picture) {}
}

export function planesOf({ width, height }: Size): Size[] {
  const chroma = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  return [{ width, height }, chroma, chroma];
}
