import { clamp, round, type Size } from "../../base/geometry";
import { fractionsOf } from "../../base/points";
import { headingOf } from "../../vision/analysis/find-markers";
import { copyObject, type FrameObject } from "../../vision/objects/object";
import type { Moment } from "../camera/frame";
import type { IdentifiedObject } from "../identity/track";
import { distanceOf, focalLengthOf } from "./distance";
import type { Projection } from "./floor";

export const DEFAULT_FIELD_OF_VIEW = 50;

/** What turns pixels into directions and places. */
export interface Optics {
  /** Degrees across the picture. */
  fieldOfView: number;
  toFloor?: Projection;
}

export interface TrackedObject extends IdentifiedObject {
  /** -1 … 1 from the center, right positive. */
  offsetX: number;
  /** -1 … 1 from the center, down positive. */
  offsetY: number;
  /** Degrees, right positive. */
  bearing: number;
  /** Degrees above the level plane through the lens. */
  elevation: number;
  /** With a color's `size`: from the lens, in its unit. Null while the box touches the picture's edge. */
  distance?: number | null;
  /** With a floor: where the center lies on it. Null above the horizon. */
  place?: { x: number; y: number; heading?: number } | null;
}

const RADIANS_PER_DEGREE = Math.PI / 180;

const degreesOf = (across: number, along: number): number => round(Math.atan2(across, along) / RADIANS_PER_DEGREE, 2);
const offsetOf = (pixels: number, length: number): number => round(clamp(pixels / ((length - 1) / 2 || 1), -1, 1), 3);

function placeOf({ cx, cy, heading }: FrameObject, frame: Size, toFloor: Projection): TrackedObject["place"] {
  const at = toFloor(fractionsOf({ cx, cy }, frame));
  if (!at) return null;
  const place = { x: round(at[0], 3), y: round(at[1], 3) };
  if (heading === undefined) return place;
  const radians = heading * RADIANS_PER_DEGREE;
  const ahead = toFloor(fractionsOf({ cx: cx + Math.cos(radians), cy: cy - Math.sin(radians) }, frame));
  return ahead ? { ...place, heading: headingOf(ahead[0] - at[0], ahead[1] - at[1]) } : null;
}

/** A copy of the object for a flow, with where it lies for a pinhole camera. */
export function locate(object: IdentifiedObject, { frame, context }: Moment, optics: Optics): TrackedObject {
  const { fieldOfView, toFloor } = optics;
  const [right, down] = [object.cx - (frame.width - 1) / 2, object.cy - (frame.height - 1) / 2];
  const ahead = focalLengthOf(context.view, fieldOfView);
  const located: TrackedObject = Object.assign(copyObject(object), {
    offsetX: offsetOf(right, context.view.width),
    offsetY: offsetOf(down, context.view.height),
    bearing: degreesOf(right, ahead),
    elevation: degreesOf(-down, Math.hypot(right, ahead)),
  });
  const size = context.colors.find(({ name }) => name === object.color)?.size;
  if (size) {
    const distance = distanceOf(object, size, { ...context, width: frame.width, height: frame.height }, fieldOfView);
    located.distance = distance && Number(distance.toPrecision(4));
  }
  if (toFloor) located.place = placeOf(object, frame, toFloor);
  return located;
}
