import { clamp, round } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import { copyObject } from "../../vision/objects/object";
import type { Moment } from "../camera/frame";
import type { IdentifiedObject } from "./track";

export const DEFAULT_FIELD_OF_VIEW = 50;

/** What turns pixels into directions. */
export interface Optics {
  /** Degrees across the picture. */
  fieldOfView: number;
}

export interface Direction {
  /** -1 … 1 from the center, right positive. */
  offsetX: number;
  /** -1 … 1 from the center, down positive. */
  offsetY: number;
  /** Degrees, right positive. */
  bearing: number;
  /** Degrees above the level plane through the lens. */
  elevation: number;
}

const RADIANS_PER_DEGREE = Math.PI / 180;

/** Where an object lies, for a pinhole camera that sees `fieldOfView` degrees across the view. */
function directionOf({ cx, cy }: FrameObject, { frame, context: { view } }: Moment, fieldOfView: number): Direction {
  const [right, down] = [cx - (frame.width - 1) / 2, cy - (frame.height - 1) / 2];
  const ahead = view.width / 2 / Math.tan((fieldOfView / 2) * RADIANS_PER_DEGREE);
  const degrees = (across: number, along: number): number => round(Math.atan2(across, along) / RADIANS_PER_DEGREE, 2);
  const offset = (pixels: number, length: number): number => round(clamp(pixels / ((length - 1) / 2 || 1), -1, 1), 3);
  return {
    offsetX: offset(right, view.width),
    offsetY: offset(down, view.height),
    bearing: degrees(right, ahead),
    elevation: degrees(-down, Math.hypot(right, ahead)),
  };
}

export type TrackedObject = IdentifiedObject & Direction;

/** A copy of the object for a flow, with where it lies. */
export function locate(object: IdentifiedObject, moment: Moment, { fieldOfView }: Optics): TrackedObject {
  return Object.assign(copyObject(object), directionOf(object, moment, fieldOfView));
}
