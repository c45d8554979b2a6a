import { Alarm } from "../../base/alarm";
import type { Camera } from "../camera/camera";

// The firmware says nothing of an empty scene. After this long, a packet or the answer to a ping would have come.
const PATIENCE_MS = 500;

/** Tells an empty view from a camera that cannot see. */
export class Certainty {
  /** Whether the last frame, or the lack of one, tells what is there now. */
  isKnown = false;
  /** A real camera has just fallen silent, and has not yet shown that it is still there. */
  isInDoubt = false;
  /** Stands for the ping that is under way, until a frame or a change of state makes its answer stale. */
  private question: object | undefined;
  private hasAnswered = false;
  private readonly alarm = new Alarm(() => this.outwait());

  constructor(
    private readonly camera: Camera,
    private readonly onChange: () => void,
  ) {}

  /** Call it when the camera's status changes. */
  follow(): void {
    const { protocol, pictures } = this.camera.abilities;
    const isSilentWhenEmpty = protocol || pictures === "none";
    if (!this.isWorking) this.settle(false);
    else if (isSilentWhenEmpty && !this.isKnown && !this.alarm.isSet && !this.question) this.alarm.set(PATIENCE_MS);
  }

  noteFrame(): void {
    this.reset(this.isWorking);
  }

  /** A pulled cable is as silent as an empty scene. */
  confirmSilence(): void {
    if (!this.isKnown || !this.camera.abilities.port) return;
    this.isInDoubt = true;
    this.alarm.set(PATIENCE_MS);
    this.ask();
  }

  close(): void {
    this.reset(false);
  }

  private get isWorking(): boolean {
    const { state, hasPicture, objectsInView } = this.camera.status();
    // A camera that is only listened to cannot be asked, so it is known to work only while it reports something.
    return state === "listening" ? objectsInView > 0 : state === "tracking" && hasPicture !== false;
  }

  private outwait(): void {
    if (this.isInDoubt) {
      this.isKnown = this.isInDoubt = false;
      this.onChange();
    } else if (this.hasAnswered || !this.camera.abilities.protocol) this.settle(true);
    else this.ask();
  }

  /** A ping also waits its turn behind the start of tracking, which is slow after a snapshot. */
  private ask(): void {
    const question = {};
    const hear = (hasAnswered: boolean): void => {
      if (this.question !== question) return;
      this.settle(hasAnswered && this.isInDoubt);
      this.hasAnswered = hasAnswered;
      this.follow();
    };
    this.question = question;
    this.camera.ping().then(
      () => hear(true),
      () => hear(false),
    );
  }

  private reset(isKnown: boolean): void {
    this.alarm.clear();
    this.isKnown = isKnown;
    this.isInDoubt = this.hasAnswered = false;
    this.question = undefined;
  }

  private settle(isKnown: boolean): void {
    this.reset(isKnown);
    this.onChange();
  }
}
