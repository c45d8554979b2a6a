import { Alarm } from "../../base/alarm";
import type { Camera } from "../camera/camera";

// The firmware says nothing of an empty scene. After this long, its first packet would have come.
const FIRST_PACKET_MS = 500;

/** Tells an empty view from a camera that cannot see. */
export class Sight {
  /** Whether the last frame, or the lack of one, tells what is there now. */
  isKnown = false;
  /** A real camera has fallen silent, and has not yet shown that it is still there. */
  isInDoubt = false;
  private readonly alarm = new Alarm(() => this.settle(true));

  constructor(
    private readonly camera: Camera,
    private readonly onChange: () => void,
  ) {}

  /** Call it when the camera's status changes. */
  follow(): void {
    const { protocol, pictures } = this.camera.abilities;
    if (!this.isWorking) this.settle(false);
    else if (!this.isKnown && !this.alarm.isSet && (protocol || pictures === "none")) this.alarm.set(FIRST_PACKET_MS);
  }

  noteFrame(): void {
    this.alarm.clear();
    this.isKnown = this.isWorking;
    this.isInDoubt = false;
  }

  /** A pulled cable is as silent as an empty scene. A ping tells them apart, and a camera that fails it goes offline. */
  confirmSilence(): void {
    const { camera } = this;
    if (!this.isKnown || !camera.abilities.port) return;
    this.isInDoubt = true;
    camera.ping().then(
      () => this.isInDoubt && this.settle(true),
      () => {
        if (!this.isInDoubt) return;
        this.settle(false);
        this.follow();
      },
    );
  }

  close(): void {
    this.alarm.clear();
    this.isKnown = this.isInDoubt = false;
  }

  private get isWorking(): boolean {
    const { state, hasPicture, objectsInView } = this.camera.status();
    // A camera that is only listened to cannot be asked, so it is known to work only while it reports something.
    return state === "listening" ? objectsInView > 0 : state === "tracking" && hasPicture !== false;
  }

  private settle(isKnown: boolean): void {
    this.alarm.clear();
    this.isKnown = isKnown;
    this.isInDoubt = false;
    this.onChange();
  }
}
