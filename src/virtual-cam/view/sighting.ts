import type { Size } from "../../base/geometry";
import type { Seen } from "../../core/camera/scene";
import type { UnreadPicture } from "../../vision/formats/payload";
import type { Picture } from "../../vision/pixels/picture";
import type { Turn } from "../../vision/pixels/turn";

export interface Search {
  limit?: Partial<Size>;
  turn?: Turn;
  /** As JSON, so that a worker can tell those that it knows. The firmware engine looks for its objects by itself. */
  colors?: string;
  minArea: number;
  /** Whether a flow gets a video's frame, as pixels of its own. */
  wantsImage?: boolean;
}

/** A picture in a camera's view, and what the camera finds there. The view holds the picture until the next one. */
export interface Sighting extends Seen {
  /** The smallest object that was looked for. */
  minArea: number;
  isMonochrome: boolean;
  image?: Picture;
}

/** What a view needs of its camera. */
export interface ViewOwner {
  sceneSize: Size;
  /** The size to which pictures are shrunk while they are decoded. */
  pictureLimit(maxWidth: number): Partial<Size>;
  examine(source: UnreadPicture, search: Search): Promise<Sighting>;
  /** A picture that came at `seenAt` is now in view. Resolves when its watchers are done. */
  onSighting(sighting: Sighting, seenAt: number): Promise<unknown>;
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
