import type { Size } from "../../base/geometry";
import { inSlices } from "../../base/work";
import { ABILITIES } from "../../core/camera/abilities";
import type { CameraStatus, Snapshot } from "../../core/camera/camera";
import { LocalCamera } from "../../core/camera/local-camera";
import type { Color } from "../../vision/color/color";
import { copyObject, type FrameObject } from "../../vision/objects/object";
import type { Picture } from "../../vision/pixels/picture";
import { findObjects } from "../../vision/scanner/find-objects";
import type { Sighting } from "../view/eye";
import { View } from "../view/view";
import type { VirtualCamera } from "./virtual-camera";

const SCENE_SIZE: Size = { width: 352, height: 288 };

const claimOf = ({ color, x, y, width, height }: FrameObject): string => [color, x, y, width, height].join();

/** Looks at every pixel, at the picture's own size, and reports each picture once. */
export class PreciseCamera extends LocalCamera implements VirtualCamera {
  readonly abilities = ABILITIES.precise;
  readonly view: View = new View({
    sceneSize: SCENE_SIZE,
    pictureLimit: (maxWidth) => (maxWidth > 0 ? { width: maxWidth } : {}),
    examine: (picture, minArea) => this.examine(picture, minArea),
    onSighting: (sighting, seenAt) => this.report(sighting, seenAt),
    onBlind: () => this.clearView(),
    onHealthChange: () => this.emit("status"),
  });
  protected readonly description =
    'the precise engine, which has no sensor or firmware. Use a real camera or the engine "firmware".';
  protected readonly versionLine = "AVRcam precise engine";

  override status(): CameraStatus {
    return { ...super.status(), ...this.view.health };
  }

  async snapshot(): Promise<Snapshot> {
    this.requireService();
    const { picture, objects } = await this.view.latest();
    const snapshot = { picture, objects: objects.map(copyObject) };
    this.emit("snapshot", snapshot);
    return snapshot;
  }

  override async setColors(colors: readonly Color[] | ArrayLike<number>): Promise<void> {
    await super.setColors(colors);
    const sighting = await this.view.examineAgain();
    // The next picture may be a long way off, and until then a flow acts on what was last reported.
    const found = new Set(sighting?.objects.map(claimOf));
    if (sighting && this.objectsInView.some((object) => !found.has(claimOf(object)))) this.report(sighting);
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.view.close()]);
  }

  protected track(): void {
    // Its sources run whether it tracks or not, since snapshots and the workbench need their pictures too.
  }

  private async examine(picture: Picture, minArea: number): Promise<Sighting> {
    const { colorSet } = this;
    const objects = await inSlices(findObjects(picture, colorSet.colors, { minArea }));
    return colorSet === this.colorSet ? { picture, objects, view: picture, minArea } : this.examine(picture, minArea);
  }

  private report({ picture, objects, view }: Sighting, seenAt?: number): void {
    if (this.state === "tracking") this.publish(picture, objects.map(copyObject), { measure: "pixels", view }, seenAt);
  }
}
