import type { Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import type { Picture } from "../../vision/pixels/picture";

/** A picture in a camera's view, and what the camera finds there. The view holds the picture until the next one. */
export interface Sighting {
  picture: Picture;
  objects: FrameObject[];
  weak?: FrameObject[];
  /** The part of the picture that is not bars. */
  view: Size;
  /** The smallest object that was looked for. */
  minArea: number;
}

/** What a view needs of its camera. */
export interface ViewOwner {
  sceneSize: Size;
  /** The size to which pictures are shrunk while they are decoded. */
  pictureLimit(maxWidth: number): Partial<Size>;
  examine(picture: Picture, minArea: number): Promise<Sighting>;
  /** A picture that came at `seenAt` is now in view. */
  onSighting(sighting: Sighting, seenAt: number): void;
  /** Nothing counts as in view until the next picture. */
  onBlind(): void;
  onHealthChange(): void;
  onProblem(cause: Error): void;
}

/** Where a virtual device finds its pictures, whenever its own clock asks for one. */
export interface PictureSupply {
  /** Undefined while nothing counts as in view. */
  current?: Picture;
  /** The last picture, however old. */
  latest?: Picture;
}
