import type { Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import type { Picture } from "../../vision/pixels/picture";
/** A picture as the camera sees it, and what it finds there. */
export interface Sighting {
  picture: Picture;
  objects: FrameObject[];
  /** The part of the picture that is not bars. */
  view: Size;
  /** The smallest object that was looked for. */
  minArea: number;
}

/** What a view needs of its camera. */
export interface Eye {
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

/** What is in front of a virtual lens. */
export interface Sight {
  /** Undefined while nothing counts as in view. */
  current?: Picture;
  /** The last picture, however old. */
  latest?: Picture;
}
