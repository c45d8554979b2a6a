import { paint } from "./fixtures";

export const LAMPS = { off: [70, 22, 20], red: [255, 70, 50], green: [60, 250, 90] };
export const AREA = { x: 72 / 176, y: 56 / 144, width: 28 / 176, height: 28 / 144 };

/** A lens in a dark bezel, on a gray panel. */
export function lamp(color, { light = 1, shift = 0 } = {}) {
  const lit = (rgb) => rgb.map((value) => Math.min(255, value * light));
  return paint(
    [
      [76 + shift, 60, 20, 20, lit([25, 25, 25])],
      [80 + shift, 64, 12, 12, lit(color)],
    ],
    { ground: lit([130, 130, 125]) },
  );
}
