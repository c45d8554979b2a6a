import type { Size } from "../base/geometry";
import { atOnce, inSlices } from "../base/work";
import { ABILITIES } from "../core/camera/abilities";
import type { CameraStatus, Snapshot } from "../core/camera/camera";
import type { Frame } from "../core/camera/frame";
import { LocalCamera } from "../core/camera/local-camera";
import type { Picture } from "../vision/pixels/picture";
import { DEFAULT_MIN_AREA, findObjects } from "../vision/scanner/find-objects";
import { FRAMES_PER_SECOND } from "./scene";
import { View } from "./view";
import type { Sighting, VirtualCamera } from "./virtual-camera";

const SCENE_SIZE: Size = { width: 352, height: 288 };

/** Looks at every pixel, at the picture's own size, and reports each picture once. */
export class PreciseCamera extends LocalCamera implements VirtualCamera {
  readonly abilities = ABILITIES.precise;
  readonly view = new View(SCENE_SIZE);
  protected readonly description =
    'the precise engine, which has no sensor or firmware. Use a real camera or the engine "firmware".';
  protected readonly versionLine = "AVRcam precise engine";
  private minArea = DEFAULT_MIN_AREA;

  override status(): CameraStatus {
    return { ...super.status(), droppedPictures: this.view.droppedPictures };
  }

  async snapshot(): Promise<Snapshot> {
    this.requireService();
    const { picture, objects } = await this.examine(this.view.requireLatest(), this.minArea);
    this.emit("snapshot", { picture, objects });
    return { picture, objects };
  }

  pictureLimit(maxWidth: number): Partial<Size> {
    return maxWidth > 0 ? { width: maxWidth } : {};
  }

  async examine(picture: Picture, minArea: number): Promise<Sighting> {
    return { picture, objects: await inSlices(findObjects(picture, this.colorSet.colors, { minArea })), minArea };
  }

  show({ picture, objects, minArea }: Sighting): void {
    this.view.show(picture);
    this.minArea = minArea;
    // The sighting's objects also go out in a message, where a flow may change them.
    this.report(
      picture,
      objects.map((object) => ({ ...object })),
    );
  }

  lookAway(): void {
    this.view.markStale();
    this.clearView();
  }

  protected track(signal: AbortSignal): void {
    const timer = setInterval(() => {
      if (!this.view.showsScene) return;
      const picture = this.view.scene.glimpse();
      this.report(picture, atOnce(findObjects(picture, this.colorSet.colors)));
    }, 1000 / FRAMES_PER_SECOND);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  private report(size: Size, objects: Frame["objects"]): void {
    if (this.state === "tracking") this.publish(size, objects, { measure: "pixels", view: size });
  }
}
