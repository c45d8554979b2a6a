import { grown, type Size, touchesEdge } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import type { Framing } from "../camera/frame";

/** A frame's size, and how it came about. */
type Geometry = Size & Framing;

// The firmware's boxes can end this many pixels short of an edge that the object goes over.
const BOX_SLACK = 2;

/** How far the picture lies in front of a pinhole that sees `fieldOfView` degrees across it, in pixels. */
export function focalLengthOf(view: Size, fieldOfView: number): number {
  return view.width / 2 / Math.tan((fieldOfView * Math.PI) / 360);
}

/** From the lens, in the unit of `size`, which is the object's width. Null if the picture's edge hides part of it. */
export function distanceOf(object: FrameObject, size: number, geometry: Geometry, fieldOfView: number): number | null {
  const { width, height, view, measure } = geometry;
  const inView = { ...object, x: object.x - (width - view.width) / 2, y: object.y - (height - view.height) / 2 };
  if (touchesEdge(grown(inView, measure === "boxes" ? BOX_SLACK : 0), view)) return null;
  const focal = focalLengthOf(view, fieldOfView);
  const right = (object.x + object.width / 2 - width / 2) / focal;
  const down = (object.y + object.height / 2 - height / 2) / focal;
  const slant = Math.hypot(1, right, down);
  // A ball looks wider toward the picture's sides, so its width is taken as an angle.
  const byWidth = (pixels: number): number => {
    const angle = Math.atan(right + pixels / 2 / focal) - Math.atan(right - pixels / 2 / focal);
    return (size / 2 / Math.sin(angle / 2)) * (slant / Math.hypot(1, right));
  };
  // The area of a ball tells its width to a fraction of a pixel. For any other shape, the two disagree.
  const byArea = (size / 2) * Math.sqrt(1 + (Math.PI * focal ** 2 * slant ** 3) / object.area);
  const isBall = measure === "pixels" && byArea > byWidth(object.width + 1) && byArea < byWidth(object.width - 1);
  return isBall ? byArea : byWidth(object.width);
}

/** The field of view at which an object is `distance` away. Undefined if there is none. */
export function fieldOfViewFor(
  object: FrameObject,
  size: number,
  geometry: Geometry,
  distance: number,
): number | undefined {
  let [narrow, wide] = [1, 179];
  const isTooFar = (fieldOfView: number): boolean => (distanceOf(object, size, geometry, fieldOfView) ?? 0) > distance;
  // In steps, since at the widest angles an object in a corner seems to recede again.
  while (narrow < wide && isTooFar(narrow + 1)) narrow++;
  if (narrow === wide || !isTooFar(narrow)) return undefined;
  wide = narrow + 1;
  while (wide - narrow > 0.01) {
    const middle = (narrow + wide) / 2;
    if (isTooFar(middle)) narrow = middle;
    else wide = middle;
  }
  return narrow;
}
