import type { Camera } from "../../core/camera/camera";
import type { Frame } from "../../core/camera/frame";
import { DEFAULT_LAG } from "../../core/camera/packet-objects";
import type { Link } from "../../core/link/link";
import { mapFromColors } from "../../core/protocol/color-map";
import { packetOf } from "../../core/recordings/trk";
import { ServedDevice } from "./served-device";

/**
 * Plays a camera's frames to another host as packets. It starts unasked, as AVRcamVIEW's playback does, for a host that
 * only listens. `DT` and `ET` stop and resume it, and a color map changes nothing.
 */
export class ReplayDevice extends ServedDevice {
  private release: (() => void) | undefined;

  constructor(private readonly camera: Camera) {
    super({}, mapFromColors([]));
  }

  override attach(link: Link): void {
    super.attach(link);
    this.startTracking();
  }

  protected override startTracking(): void {
    this.release ??= this.camera.on("frame", this.send).holdTracking();
  }

  protected override stopTracking(): void {
    this.camera.off("frame", this.send);
    this.release?.();
    this.release = undefined;
  }

  private readonly send = (frame: Frame): void => {
    if (frame.objects.length > 0) this.onOutput(packetOf(frame, DEFAULT_LAG), true);
  };
}
