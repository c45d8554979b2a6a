import type { Camera } from "../../core/camera/camera";
import type { CameraService } from "../../core/commands/camera-service";
import { locate, type Optics } from "../../core/tracking/locate";
import { largestFirst } from "../../vision/analysis/analysis";
import { holding } from "../../vision/pixels/pool";
import type { Live, SentPicture } from "../api";
import { sendPicture, tagOf } from "./send-picture";
import { TrafficLog } from "./traffic-log";

const watches = new WeakMap<Camera, Watch>();

/** What the workbenches see of one camera. Looking changes nothing: it neither starts tracking nor keeps it going. */
export class Watch {
  readonly log: TrafficLog;
  progress: number | undefined;

  private constructor(
    private readonly camera: Camera,
    private readonly optics: Optics,
  ) {
    this.log = new TrafficLog(camera);
  }

  static of({ camera, optics }: CameraService): Watch {
    const watch = watches.get(camera) ?? new Watch(camera, optics);
    watches.set(camera, watch);
    return watch;
  }

  sight(): Pick<Live, "frame" | "framing" | "snapshotAge"> {
    const { scene, abilities } = this.camera;
    const { frame, context, picture, snapshotAgeMs } = scene;
    const snapshotAge = snapshotAgeMs && Math.round(snapshotAgeMs);
    if (frame.frame === 0 && !(picture && abilities.pictures === "live"))
      return { frame: undefined, framing: undefined, snapshotAge };
    const objects = frame.objects.map((object) => locate(object, scene, this.optics)).sort(largestFirst);
    return { frame: { ...frame, objects }, framing: { measure: context.measure, view: context.view }, snapshotAge };
  }

  /** What a virtual camera looks at, or a real one's last snapshot. Undefined if there is none but the one tagged. */
  async pictureAfter(tag: string): Promise<SentPicture | undefined> {
    const { picture } = this.camera.scene;
    return picture && tagOf(picture) !== tag ? holding(picture, () => sendPicture({ picture }, "live")) : undefined;
  }

  async takeSnapshot(): Promise<SentPicture> {
    const onProgress = (fraction: number): void => {
      this.progress = fraction;
    };
    try {
      return await sendPicture(await this.camera.snapshot({ onProgress }), "still");
    } finally {
      this.progress = undefined;
    }
  }
}
