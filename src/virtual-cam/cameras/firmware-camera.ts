import { ABILITIES } from "../../core/camera/abilities";
import type { CameraStatus, Snapshot, SnapshotOptions } from "../../core/camera/camera";
import type { Framing } from "../../core/camera/frame";
import { SENSOR } from "../../core/protocol/messages";
import { readSensorSettings, type SensorSettings } from "../../core/protocol/registers";
import { ProtocolCamera, type ProtocolCameraOptions } from "../../core/session/protocol-camera";
import { FIRMWARE_PATIENCE, NO_PATIENCE } from "../../core/session/timing";
import type { Color } from "../../vision/color/color";
import type { UnreadPicture } from "../../vision/formats/payload";
import type { FrameObject } from "../../vision/objects/object";
import { fitInto, fittedSize, type Picture } from "../../vision/pixels/picture";
import { VirtualDevice } from "../device/device";
import { deviceConnector } from "../device/device-link";
import { FaithfulDevice } from "../device/faithful-device";
import { perceive } from "../view/perceive";
import type { PictureSupply, Search, Sighting, ViewOwner } from "../view/sighting";
import { View } from "../view/view";

export interface FirmwareCameraOptions extends Pick<ProtocolCameraOptions, "colors" | "sensor" | "lag"> {
  /** With the firmware's delays and hazards. */
  faithful: boolean;
}

/** The whole driver, talking to a virtual device. */
export class FirmwareCamera extends ProtocolCamera {
  override readonly abilities = ABILITIES.firmware;
  override readonly view: View;
  private readonly device: VirtualDevice;

  constructor({ faithful, colors, sensor, lag }: FirmwareCameraOptions) {
    const supply: PictureSupply = {};
    const device = faithful ? new FaithfulDevice(supply) : new VirtualDevice(supply);
    const patience = faithful ? FIRMWARE_PATIENCE : NO_PATIENCE;
    super({ colors, sensor, lag, patience, passive: false, connector: deviceConnector(device) });
    this.device = device;
    const owner: ViewOwner = {
      sceneSize: SENSOR,
      pictureLimit: () => SENSOR,
      examine: (source, search) => this.examine(source, search),
      // The device reports what is in sight on its own clock.
      onSighting: ({ picture }, seenAt) => this.showPicture(picture, seenAt),
      onBlind: () => this.clearView(),
      onProblem: (cause) => this.emit("problem", cause),
      onHealthChange: () => this.emit("status"),
    };
    this.view = new View(owner, sensor, supply);
  }

  override status(): CameraStatus {
    const status = super.status();
    const { health } = this.view;
    return { ...status, ...health, problem: status.problem ?? health.problem };
  }

  override async snapshot(options?: SnapshotOptions): Promise<Snapshot> {
    await this.view.latest();
    const snapshot = await super.snapshot(options);
    // Interpolation blurs edges, so the picture that was dumped gives truer boxes.
    const { dumped } = this.device;
    return dumped ? { ...snapshot, objects: this.findObjects(dumped) } : snapshot;
  }

  override async setColors(colors: readonly Color[] | ArrayLike<number>): Promise<void> {
    await super.setColors(colors);
    await this.view.examineAgain();
  }

  override async setSensor(settings: SensorSettings): Promise<void> {
    await super.setSensor(settings);
    await this.view.setSensor(readSensorSettings(settings));
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.view.close()]);
    this.device.powerOff();
  }

  protected override get framing(): Framing {
    return { measure: "boxes", view: this.view.sighting?.view ?? SENSOR };
  }

  private async examine(source: UnreadPicture, search: Search): Promise<Sighting> {
    const { picture, isMonochrome, image } = await perceive(source, search);
    const { findObjects } = this;
    const sighting: Sighting = {
      picture: fitInto(picture, SENSOR),
      view: fittedSize(picture, SENSOR),
      minArea: search.minArea,
      isMonochrome,
      image,
      // The device finds the objects by itself, so a sighting looks for its own only when asked.
      get objects(): FrameObject[] {
        return findObjects(this.picture);
      },
    };
    return sighting;
  }

  private readonly findObjects = (picture: Picture): FrameObject[] => this.objectsIn(picture, this.colorSet.toMap());
}
