import type { Size } from "../base/geometry";
import type { Camera } from "../core/camera/camera";
import type { FrameObject } from "../vision/objects/object";
import type { Picture } from "../vision/pixels/picture";
import type { View } from "./view";

/** A picture as the camera sees it, and what it finds there. */
export interface Sighting {
  picture: Picture;
  objects: FrameObject[];
  /** The smallest object that was looked for. */
  minArea: number;
}

/** A camera that can be shown pictures. */
export interface VirtualCamera extends Camera {
  readonly view: View;
  /** The size to which pictures are shrunk while they are decoded. */
  pictureLimit(maxWidth: number): Partial<Size>;
  examine(picture: Picture, minArea: number): Promise<Sighting>;
  /** Puts an examined picture in view. */
  show(sighting: Sighting): void;
  /** Nothing counts as in view until the next picture. */
  lookAway(): void;
}

export function isVirtual(camera: Camera): camera is VirtualCamera {
  return "view" in camera;
}
