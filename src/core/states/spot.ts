import { Alarm } from "../../base/alarm";
import { AvrcamError } from "../../base/errors";
import type { Picture } from "../../vision/pixels/picture";
import { patchOf } from "../../vision/states/patch";
import { type KnownState, type Reading, readState } from "../../vision/states/read-state";
import type { Camera, CameraState } from "../camera/camera";
import { inWorker } from "../workers/workers";
import { knownOf, type StateSettings, type TaughtState, withExample } from "./settings";
import { Timeline, type Verdict } from "./timeline";

export type SpotMessage = Verdict & { last: string | null };

const readInWorker = inWorker(__filename, readState);
const WORKING: CameraState[] = ["ready", "tracking", "snapshot"];
const UNKNOWN: Reading = { state: null, match: 0 };
const AT_ONCE = -Infinity;

/** A fixed spot of a running camera's pictures, and the state that it is in. */
export class Spot {
  private readonly timeline: Timeline;
  private readonly alarm = new Alarm(() => this.advance());
  private readonly stopWatching: () => void;
  private known: KnownState[];
  private told: SpotMessage = { state: null, last: null };
  private wasSeeing = false;
  private isClosed = false;

  /** Throws if the camera has no pictures. */
  constructor(
    private readonly camera: Camera,
    readonly name: string,
    readonly settings: StateSettings,
    private readonly onChange: () => void,
  ) {
    if (camera.abilities.pictures === "none")
      throw new AvrcamError(
        "UNSUPPORTED",
        "A state is read from pictures, and a replay or a camera that is only listened to has none. Choose another camera.",
      );
    this.timeline = new Timeline(settings);
    this.known = knownOf(settings.states);
    this.stopWatching = camera
      .on("status", this.onStatus)
      .watchPictures((picture, seenAt) => this.look(picture, seenAt));
    this.onStatus();
  }

  get message(): SpotMessage {
    return { ...structuredClone(this.timeline.verdict), last: this.told.last };
  }

  /** Takes the present picture as an example, and resolves with any warnings. An AVRcam takes a snapshot for it. */
  async teach(name: unknown): Promise<string[]> {
    const { camera, settings } = this;
    const picture = camera.abilities.pictures === "live" ? this.livePicture : (await camera.snapshot()).picture;
    if (!picture)
      throw new AvrcamError(
        "NOT_CONNECTED",
        "The camera has no picture to teach from. Send this again when it has one.",
      );
    const { states, warnings } = withExample(settings.states, name, patchOf(picture, settings.area));
    await this.setStates(states, picture);
    return warnings;
  }

  async setStates(states: TaughtState[], picture = this.livePicture): Promise<void> {
    [this.settings.states, this.known] = [states, knownOf(states)];
    this.timeline.see(UNKNOWN, performance.now(), AT_ONCE);
    if (picture) await this.look(picture, performance.now(), true);
    else this.advance(true);
  }

  close(): void {
    this.isClosed = true;
    this.camera.off("status", this.onStatus);
    this.stopWatching();
    this.alarm.clear();
  }

  private get canSee(): boolean {
    const { state, hasPicture } = this.camera.status();
    return WORKING.includes(state) && hasPicture !== false;
  }

  /** An AVRcam's last snapshot may be of any age. */
  private get livePicture(): Picture | undefined {
    return this.canSee && this.camera.abilities.pictures === "live" ? this.camera.scene.picture : undefined;
  }

  private readonly onStatus = (): void => {
    const { wasSeeing, canSee } = this;
    this.wasSeeing = canSee;
    if (canSee === wasSeeing) return;
    // A photo in view is followed by no other.
    const picture = this.livePicture;
    if (picture) void this.look(picture, performance.now());
    else this.timeline.see(UNKNOWN, performance.now(), AT_ONCE);
    this.advance();
  };

  /** An answer is sure at once, and is sent by whoever asked. */
  private async look(picture: Picture, seenAt: number, isAnswer = false): Promise<void> {
    const { known: states } = this;
    const reading = await readInWorker({ patch: patchOf(picture, this.settings.area), states }).catch(() => UNKNOWN);
    if (this.isClosed || !this.canSee || states !== this.known) return;
    this.timeline.see(reading, seenAt, isAnswer ? AT_ONCE : seenAt);
    this.advance(isAnswer);
  }

  private advance(isAnswer = false): void {
    const { timeline, told } = this;
    timeline.advance(performance.now());
    if (Number.isFinite(timeline.dueAt)) this.alarm.set(Math.max(0, timeline.dueAt - performance.now()));
    else this.alarm.clear();
    const { state, between } = timeline.verdict;
    if (state === told.state && between === told.between) return;
    this.told = { state, between, last: told.state };
    if (!isAnswer) this.onChange();
  }
}
