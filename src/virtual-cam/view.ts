import { AvrcamError } from "../base/errors";
import type { Size } from "../base/geometry";
import type { Picture } from "../vision/pixels/picture";
import { Scene } from "./scene";

/** What is in front of a virtual lens. */
export interface Sight {
  /** To be used at once, not kept. Undefined while nothing counts as in view. */
  readonly current: Picture | undefined;
  /** The last picture, however old. */
  readonly latest: Picture | undefined;
}

/** The built-in scene, unless a source of pictures has taken over. */
export class View implements Sight {
  readonly scene: Scene;
  droppedPictures = 0;
  private sources = 0;
  private shown: Picture | undefined;
  private isFresh = false;

  constructor(sceneSize: Size) {
    this.scene = new Scene(sceneSize);
  }

  get showsScene(): boolean {
    return this.sources === 0;
  }

  get current(): Picture | undefined {
    if (this.showsScene) return this.scene.glimpse();
    return this.isFresh ? this.shown : undefined;
  }

  get latest(): Picture | undefined {
    return this.showsScene ? this.scene.paint() : this.shown;
  }

  /** Throws if there is nothing to take a snapshot of. */
  requireLatest(): Picture {
    const picture = this.latest;
    if (picture) return picture;
    throw new AvrcamError(
      "BAD_PICTURE",
      "The virtual camera has had no picture yet. Send one to its avrcam-virtual node first.",
    );
  }

  addSource(): void {
    this.sources++;
  }

  removeSource(): void {
    if (--this.sources > 0) return;
    this.shown = undefined;
    this.isFresh = false;
  }

  show(picture: Picture): void {
    this.shown = picture;
    this.isFresh = true;
  }

  markStale(): void {
    this.isFresh = false;
  }
}
