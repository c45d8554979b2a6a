import { Alarm } from "../base/alarm";
import type { Camera } from "../core/camera/camera";
import { Certainty } from "../core/zones/certainty";

// Shorter than a broadcast lingers.
const LONGEST_MS = 4000;

/** The wait until a camera that was just asked to track has told what it sees. Before that, its view only seems empty. */
export class FirstLook {
  readonly ended: Promise<void>;
  private resolve = (): void => {};
  private readonly certainty: Certainty;
  private readonly limit = new Alarm(() => this.end());

  constructor(private readonly camera: Camera) {
    this.ended = new Promise((resolve) => {
      this.resolve = resolve;
    });
    this.certainty = new Certainty(camera, () => this.isWorthWaiting || this.end());
    this.limit.set(LONGEST_MS);
    camera.on("frame", this.end).on("status", this.onStatus);
    this.onStatus();
  }

  readonly end = (): void => {
    this.camera.off("frame", this.end).off("status", this.onStatus);
    this.certainty.close();
    this.limit.clear();
    this.resolve();
  };

  private readonly onStatus = (): void => {
    if (this.isWorthWaiting) this.certainty.follow();
    else this.end();
  };

  /** In any other state, the caption tells why there are no boxes. */
  private get isWorthWaiting(): boolean {
    const { protocol, pictures } = this.camera.abilities;
    const { state, paused, hasPicture, objectsInView } = this.camera.status();
    const hasBoxesAlready = pictures === "live" && !protocol;
    if (hasBoxesAlready || paused || hasPicture === false || this.certainty.isKnown) return false;
    return state === "tracking" || (state === "ready" && protocol) || objectsInView > 0;
  }
}
