import type { Size } from "../base/geometry";
import { ABILITIES } from "../core/camera/abilities";
import type { CameraStatus, Snapshot, SnapshotOptions } from "../core/camera/camera";
import { SENSOR } from "../core/protocol/messages";
import { ProtocolCamera, type ProtocolCameraOptions } from "../core/session/protocol-camera";
import { FIRMWARE_PATIENCE, NO_PATIENCE } from "../core/session/timing";
import { fitInto, type Picture } from "../vision/pixels/picture";
import { VirtualDevice } from "./device/device";
import { deviceConnector } from "./device/device-link";
import { FaithfulDevice } from "./device/faithful-device";
import { View } from "./view";
import type { Sighting, VirtualCamera } from "./virtual-camera";

export interface FirmwareCameraOptions extends Pick<ProtocolCameraOptions, "colors" | "sensor" | "lag"> {
  /** With the firmware's delays and hazards. */
  faithful: boolean;
}

/** The whole driver, talking to a virtual device. */
export class FirmwareCamera extends ProtocolCamera implements VirtualCamera {
  override readonly abilities = ABILITIES.firmware;
  readonly view: View;
  private readonly device: VirtualDevice;

  constructor({ faithful, colors, sensor, lag }: FirmwareCameraOptions) {
    const view = new View(SENSOR);
    const device = faithful ? new FaithfulDevice(view) : new VirtualDevice(view);
    const patience = faithful ? FIRMWARE_PATIENCE : NO_PATIENCE;
    super({
      colors,
      sensor,
      lag,
      patience,
      passive: false,
      connector: deviceConnector(device),
    });
    this.view = view;
    this.device = device;
  }

  override status(): CameraStatus {
    return { ...super.status(), droppedPictures: this.view.droppedPictures };
  }

  override async snapshot(options?: SnapshotOptions): Promise<Snapshot> {
    this.view.requireLatest();
    const snapshot = await super.snapshot(options);
    // Interpolation blurs edges, so the picture that was dumped gives truer boxes.
    const { dumped } = this.device;
    return dumped ? { ...snapshot, objects: this.objectsIn(dumped, this.colorSet.toMap()) } : snapshot;
  }

  override async close(): Promise<void> {
    await super.close();
    this.device.powerOff();
  }

  pictureLimit(): Size {
    return SENSOR;
  }

  async examine(original: Picture, minArea: number): Promise<Sighting> {
    const picture = fitInto(original, SENSOR);
    return { picture, objects: this.objectsIn(picture, this.colorSet.toMap()), minArea };
  }

  show({ picture }: Sighting): void {
    this.view.show(picture);
  }

  lookAway(): void {
    this.view.markStale();
  }
}
