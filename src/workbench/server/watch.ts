import type { Camera, Snapshot } from "../../core/camera/camera";
import type { Frame, FrameContext, Framing } from "../../core/camera/frame";
import type { CameraService } from "../../core/commands/camera-service";
import { Identities } from "../../core/tracking/identities";
import { locate, type Optics } from "../../core/tracking/locate";
import { readTrackSettings } from "../../core/tracking/settings";
import { Tracker } from "../../core/tracking/tracker";
import { isVirtual } from "../../virtual-cam/cameras/virtual-camera";
import type { Sighting } from "../../virtual-cam/view/sighting";
import { holding } from "../../vision/pixels/pool";
import type { Live, SentPicture } from "../api";
import { Attention } from "./attention";
import { sendPicture, tagOf } from "./send-picture";
import { TrafficLog } from "./traffic-log";

const watches = new WeakMap<Camera, Watch>();

/** What the workbenches see of one camera. Looking changes nothing: it neither starts tracking nor keeps it going. */
export class Watch {
  readonly log: TrafficLog;
  progress: number | undefined;
  framing: Framing | undefined;
  private lastFrame: Live["frame"];
  private isFrameCurrent = false;
  private lastSnapshot: Snapshot | undefined;
  private snapshotAt = 0;
  private readonly attention = new Attention(() => this.followFrames());

  private constructor(
    private readonly camera: Camera,
    private readonly optics: Optics,
  ) {
    this.log = new TrafficLog(camera);
    camera.on("snapshot", (snapshot) => {
      this.lastSnapshot = snapshot;
      this.snapshotAt = performance.now();
    });
    camera.on("colors", () => {
      this.isFrameCurrent = false;
    });
  }

  static of({ camera, optics }: CameraService): Watch {
    const watch = watches.get(camera) ?? new Watch(camera, optics);
    watches.set(camera, watch);
    return watch;
  }

  get snapshotAge(): number | undefined {
    return this.lastSnapshot && !isVirtual(this.camera) ? Math.round(performance.now() - this.snapshotAt) : undefined;
  }

  frame(): Live["frame"] {
    this.attention.renew();
    const { camera } = this;
    const { state, hasPicture, paused } = camera.status();
    const sighting =
      isVirtual(camera) && hasPicture && (state === "tracking" || state === "ready") && !paused
        ? camera.view.sighting
        : undefined;
    // The precise engine reports a picture once, which may have been before the workbench looked or the colors changed.
    // And a virtual camera finds objects also while no node wants them.
    return sighting && !(this.isFrameCurrent && state === "tracking") ? this.frameOf(sighting) : this.lastFrame;
  }

  /** What a virtual camera looks at, or a real one's last snapshot. Undefined if there is none but the one tagged. */
  async pictureAfter(tag: string): Promise<SentPicture | undefined> {
    const picture = isVirtual(this.camera) ? this.camera.view.sighting?.picture : this.lastSnapshot?.picture;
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

  private frameOf({ picture: { width, height }, objects, view }: Sighting): Live["frame"] {
    const { camera, optics } = this;
    this.framing = {
      measure: camera.abilities.protocol ? "boxes" : "pixels",
      view: { width: view.width, height: view.height },
    };
    const frame = { frame: 0, time: Date.now(), width, height, objects };
    const moment = { frame, context: { ...this.framing, seenAt: 0, colors: camera.colors } };
    return {
      ...frame,
      objects: new Identities().identify(objects, frame, 0).objects.map((object) => locate(object, moment, optics)),
    };
  }

  private followFrames(): () => void {
    const tracker = new Tracker(readTrackSettings({}), this.optics, {
      onFrame: (frame) => {
        this.lastFrame = frame;
      },
    });
    const push = (frame: Frame, context: FrameContext): void => {
      this.isFrameCurrent = true;
      this.framing = { measure: context.measure, view: context.view };
      tracker.push(frame, context);
    };
    this.camera.on("frame", push);
    return () => {
      this.camera.off("frame", push);
      tracker.close();
      this.lastFrame = undefined;
      this.isFrameCurrent = false;
    };
  }
}
