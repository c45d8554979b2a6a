import { paint } from "./fixtures";

export const GROUND = [205, 205, 200];

/** As boxes for `paint`, one for each row. */
export const disk = (cx, cy, radius, rgb) =>
  Array.from({ length: 2 * radius }, (_, row) => {
    const half = Math.round(Math.sqrt(radius ** 2 - (row + 0.5 - radius) ** 2));
    return [cx - half, cy - radius + row, 2 * half, 1, rgb];
  });

export const sceneOn = (ground, ...shapes) => paint(shapes.flat(), { width: 320, height: 240, ground });
export const scene = (...shapes) => sceneOn(GROUND, ...shapes);

/** A lesson as the workbench sends it for a picture that is 320 wide. */
export const click = (name, x, y, more = {}) => ({
  name,
  region: { x: x - 4, y: y - 4, width: 9, height: 9 },
  add: false,
  ...more,
});
