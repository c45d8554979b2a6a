import { round, type Size } from "../../base/geometry";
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
  /** Degrees, up positive. */
  elevation: number;
}

const RADIANS_PER_DEGREE = Math.PI / 180;

/** Where an object lies, for a pinhole camera that sees `fieldOfView` degrees across. */
function directionOf({ cx, cy }: FrameObject, { width, height }: Size, fieldOfView: number): Direction {
  const [centerX, centerY] = [(width - 1) / 2, (height - 1) / 2];
  const focalLength = width / 2 / Math.tan((fieldOfView / 2) * RADIANS_PER_DEGREE);
  const degrees = (pixels: number): number => round(Math.atan(pixels / focalLength) / RADIANS_PER_DEGREE, 2);
  return {
    offsetX: round((cx - centerX) / (centerX || 1), 3),
    offsetY: round((cy - centerY) / (centerY || 1), 3),
    bearing: degrees(cx - centerX),
    elevation: degrees(centerY - cy),
  };
}

export type TrackedObject = IdentifiedObject & Direction;

/** A copy of the object for a flow, with where it lies. */
export function locate(object: IdentifiedObject, { frame }: Moment, { fieldOfView }: Optics): TrackedObject {
  return Object.assign(copyObject(object), directionOf(object, frame, fieldOfView));
}
