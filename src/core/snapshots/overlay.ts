import type { Box } from "../../base/geometry";
import { between, distanceBetween, type Point } from "../../base/points";
import type { Work } from "../../base/work";
import { bySlot, type Color } from "../../vision/color/color";
import { swatchOf } from "../../vision/color/swatch";
import type { FrameObject } from "../../vision/objects/object";
import { fillBox, type Picture, type Rgb } from "../../vision/pixels/picture";
import { strokesOf, type ZoneShape } from "../zones/shape";

const WHITE: Rgb = [255, 255, 255];
const BLACK: Rgb = [0, 0, 0];
const ZONE_PAINT: Rgb = [255, 214, 64];

const thicknessOn = ({ width }: Picture): number => Math.max(1, Math.round(width / 500));

function outline(picture: Picture, { x, y, width, height }: Box, thickness: number, paint: Rgb): void {
  fillBox(picture, { x, y, width, height: thickness }, paint);
  fillBox(picture, { x, y: y + height - thickness, width, height: thickness }, paint);
  fillBox(picture, { x, y, width: thickness, height }, paint);
  fillBox(picture, { x: x + width - thickness, y, width: thickness, height }, paint);
}

// A line in the object's own color would vanish against it, so it runs around a white one.
export function* drawBoxes(
  picture: Picture,
  objects: readonly FrameObject[],
  colors: readonly Color[],
  scale: number,
): Work<void> {
  const slots = bySlot(colors);
  const thickness = thicknessOn(picture);
  for (const object of objects) {
    const grown = (by: number): Box => ({
      x: Math.round(object.x * scale) - by,
      y: Math.round(object.y * scale) - by,
      width: Math.round(object.width * scale) + 2 * by,
      height: Math.round(object.height * scale) + 2 * by,
    });
    outline(picture, grown(thickness), thickness, swatchOf(slots[object.slot - 1]));
    outline(picture, grown(0), thickness, WHITE);
    yield;
  }
}

function stroke(picture: Picture, [from, to]: readonly [Point, Point], side: number, paint: Rgb): void {
  const steps = Math.ceil(distanceBetween(from, to)) || 1;
  for (let step = 0; step <= steps; step++) {
    const [x, y] = between(from, to, step / steps);
    fillBox(picture, { x: Math.round(x - side / 2), y: Math.round(y - side / 2), width: side, height: side }, paint);
  }
}

export function* drawZones(picture: Picture, zones: readonly ZoneShape[]): Work<void> {
  const strokes = zones.flatMap((zone) => strokesOf(zone, picture));
  for (const [edge, paint] of [
    [2, BLACK],
    [0, ZONE_PAINT],
  ] as const) {
    for (const ends of strokes) {
      stroke(picture, ends, 2 * thicknessOn(picture) + edge, paint);
      yield;
    }
  }
}
