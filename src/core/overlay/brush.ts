import { type Box, clamp } from "../../base/geometry";
import type { Picture, Rgb } from "../../vision/pixels/picture";
import type { Stroke } from "./layout";

function blend({ width, channels, data }: Picture, x: number, y: number, paint: Rgb, opacity: number): void {
  const at = (y * width + x) * channels;
  for (let channel = 0; channel < 3; channel++)
    data[at + channel]! += Math.round(opacity * (paint[channel]! - data[at + channel]!));
}

export function shade(picture: Picture, { x, y, width, height }: Box, paint: Rgb, opacity: number): void {
  for (let row = Math.max(0, y); row < Math.min(picture.height, y + height); row++)
    for (let column = Math.max(0, x); column < Math.min(picture.width, x + width); column++)
      blend(picture, column, row, paint, opacity);
}

/** A smooth line with round ends. */
export function drawStroke(picture: Picture, [[x1, y1], [x2, y2]]: Stroke, thickness: number, paint: Rgb): void {
  const [across, down] = [x2 - x1, y2 - y1];
  const squared = across * across + down * down || 1;
  const reach = thickness / 2 + 0.5;
  const shareAt = (y: number): number => clamp((y - y1) / down, 0, 1);
  const bottom = Math.min(picture.height - 1, Math.max(y1, y2) + reach);
  for (let y = Math.max(0, Math.floor(Math.min(y1, y2) - reach)); y <= bottom; y++) {
    const [from, to] = down === 0 ? [x1, x2] : [x1 + across * shareAt(y - reach), x1 + across * shareAt(y + reach + 1)];
    const right = Math.min(picture.width - 1, Math.max(from, to) + reach);
    for (let x = Math.max(0, Math.floor(Math.min(from, to) - reach)); x <= right; x++) {
      const share = clamp(((x + 0.5 - x1) * across + (y + 0.5 - y1) * down) / squared, 0, 1);
      const cover = reach - Math.sqrt((x + 0.5 - x1 - share * across) ** 2 + (y + 0.5 - y1 - share * down) ** 2);
      if (cover > 0) blend(picture, x, y, paint, Math.min(1, cover));
    }
  }
}
