import { EventEmitter } from "node:events";
import { AvrcamError } from "../../base/errors";
import { type Size, sizeOf } from "../../base/geometry";
import { type Finds, withMarkers } from "../../vision/analysis/find-markers";
import type { Color } from "../../vision/color/color";
import { type Marker, problemOfMarkers } from "../../vision/color/markers";
import type { FrameObject } from "../../vision/objects/object";
import type { Picture } from "../../vision/pixels/picture";
import type { Taught } from "../../vision/teaching/teach";
import type { ColorSet } from "../colors/color-set";
import { Identities } from "../identity/identities";
import { SENSOR } from "../protocol/messages";
import { type RegisterWrite, SENSOR_SWITCHES, type SensorSettings, type SensorSwitch } from "../protocol/registers";
import type { Abilities } from "./abilities";
import type {
  Camera,
  CameraEvents,
  CameraState,
  CameraStatus,
  LessonSettings,
  RawReply,
  Snapshot,
  SnapshotOptions,
  TrackingMode,
} from "./camera";
import { DEMO_SOURCE } from "./camera";
import { type Framing, type Moment, PACKET_FRAMING } from "./frame";
import { Lessons, readTeaching } from "./lessons";
import { RateMeter } from "./rate-meter";
import type { PictureWatcher, Scene, Seen } from "./scene";

/** What all cameras share: who wants tracking, the ids of objects, and the one empty frame. */
export abstract class BaseCamera extends EventEmitter<CameraEvents> implements Camera {
  abstract readonly abilities: Abilities;
  /** Completes "… is not possible on", with the cure. */
  protected abstract readonly description: string;
  protected abstract readonly state: CameraState;
  /** Only a virtual camera has one. */
  readonly view?: { sighting: Seen | undefined; allowScene(isAllowed: boolean): void };
  markers: readonly Marker[] = [];
  protected objectsInView: readonly FrameObject[] = [];

  private readonly holders = new Set<object>();
  private readonly rate = new RateMeter();
  private isPaused = false;
  private isStartedWithoutHolder = false;
  private readonly identities = new Identities();
  private readonly watchers = new Set<PictureWatcher>();
  private readonly lessons = new Lessons(this);
  private last: Moment & { of?: Seen } = {
    frame: { frame: 0, time: 0, ...SENSOR, objects: [] },
    context: { ...PACKET_FRAMING, seenAt: 0, colors: [] },
  };
  private lastSnapshot: { picture: Picture; at: number } | undefined;
  private markerProblem: Error | undefined;

  constructor(protected colorSet: ColorSet) {
    super();
    // Each node of a flow listens, and a flow may have any number of them.
    this.setMaxListeners(0);
    // Markers and listeners are added only after construction.
    setImmediate(() => this.checkMarkers());
  }

  abstract snapshot(options?: SnapshotOptions): Promise<Snapshot>;
  abstract setColors(colors: readonly Color[] | ArrayLike<number>): Promise<void>;
  abstract ping(): Promise<void>;
  abstract version(): Promise<string>;
  abstract disconnect(): Promise<void>;
  abstract connect(): Promise<void>;
  abstract close(): Promise<void>;

  /** `wantsTracking` may have changed. */
  protected abstract followDemand(): void;
  /** Resolves once the camera does as `wantsTracking` says. */
  protected abstract confirmDemand(): Promise<void>;

  get colors(): readonly Color[] {
    return structuredClone(this.colorSet.colors);
  }

  get takesHueColors(): boolean {
    return this.abilities.hueColors;
  }

  get sensor(): SensorSettings {
    return {};
  }

  get sensorSwitches(): readonly SensorSwitch[] {
    return this.abilities.protocol && this.abilities.teaching ? SENSOR_SWITCHES : [];
  }

  get scene(): Scene {
    const { last, lastSnapshot, identities } = this;
    const inView = this.view?.sighting;
    const reported = { ...last, frame: { ...last.frame, objects: identities.shown.map((track) => track.identified) } };
    if (!inView)
      return {
        ...reported,
        picture: lastSnapshot?.picture,
        snapshotAgeMs: lastSnapshot && performance.now() - lastSnapshot.at,
      };
    const { picture, view } = inView;
    const { state, hasPicture } = this.status();
    const isLooking = hasPicture && !this.isPaused && (state === "tracking" || state === "ready");
    if (isLooking && last.of === inView) return { ...reported, picture };
    // A virtual camera finds objects also while no node wants them, and after a change of colors.
    const { width, height } = picture;
    const measure = this.abilities.protocol ? "boxes" : "pixels";
    const objects = isLooking ? identities.peek({ width, height, objects: inView.objects }, measure) : [];
    return {
      frame: { frame: state === "tracking" ? last.frame.frame : 0, time: Date.now(), width, height, objects },
      context: { measure, view: sizeOf(view), seenAt: 0, colors: this.colorSet.colors },
      picture,
    };
  }

  status(): CameraStatus {
    return {
      state: this.state,
      version: null,
      problem: null,
      warning: null,
      ...(this.markerProblem && { warning: this.markerProblem.message, warningKind: "badMarker" as const }),
      source: null,
      hasPicture: null,
      paused: this.isPaused,
      objectsInView: this.objectsInView.length,
      framesPerSecond: this.rate.perSecond,
      frames: this.last.frame.frame,
      discardedBytes: 0,
      retries: 0,
      reconnects: 0,
      droppedPictures: 0,
    };
  }

  watchPictures(watcher: PictureWatcher): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  async teach(lesson: LessonSettings | string): Promise<Taught> {
    const isDemo = this.status().source === DEMO_SOURCE;
    const taught = await this.lessons.give(readTeaching(lesson));
    // The built-in scene must not come back to a color that was taught on the user's own picture.
    if (!isDemo) this.view?.allowScene(false);
    return taught;
  }

  holdTracking(): () => void {
    const holder = {};
    this.holders.add(holder);
    this.isStartedWithoutHolder = false;
    this.followDemand();
    return () => {
      if (this.holders.delete(holder)) this.followDemand();
    };
  }

  startTracking(): Promise<void> {
    this.isStartedWithoutHolder = this.holders.size === 0;
    return this.setPaused(false);
  }

  stopTracking(): Promise<void> {
    return this.setPaused(true);
  }

  async reset(): Promise<void> {
    throw this.unsupported("A reset");
  }

  async setSensor(_settings: SensorSettings): Promise<void> {
    throw this.unsupported("Changing sensor settings");
  }

  async setRegisters(_writes: readonly RegisterWrite[], _force?: boolean): Promise<void> {
    throw this.unsupported("Writing registers");
  }

  async setTrackingMode(_mode: TrackingMode): Promise<void> {
    throw this.unsupported("The NXTCam's choice of objects or lines");
  }

  async raw(_line: string): Promise<RawReply> {
    throw this.unsupported("A raw command");
  }

  protected showPicture(picture: Picture, seenAt = performance.now()): Promise<unknown> {
    if (this.abilities.pictures === "snapshot") this.lastSnapshot = { picture, at: seenAt };
    return Promise.allSettled(Array.from(this.watchers, async (watcher) => watcher(picture, seenAt)));
  }

  protected get wantsTracking(): boolean {
    return !this.isPaused && (this.holders.size > 0 || this.isStartedWithoutHolder);
  }

  /** The last frame's objects and its weak ones: all that a flow may be acting on. */
  protected get reported(): FrameObject[] {
    return [...this.objectsInView, ...(this.last.context.weak ?? [])];
  }

  protected adoptColors(colors: ColorSet): void {
    this.colorSet = colors;
    this.emit("colors", this.colors);
    this.checkMarkers();
  }

  protected marked<T extends Finds>(finds: T): T {
    return withMarkers(finds, this.markers, this.colorSet.colors);
  }

  protected publish(
    { width, height }: Size,
    objects: FrameObject[],
    { measure, view, weak }: Framing,
    seenAt = performance.now(),
    of?: Seen,
  ): void {
    const { identities, markers } = this;
    const countChanged = objects.length !== this.objectsInView.length;
    const frame = { frame: this.last.frame.frame + 1, time: Date.now(), width, height, objects };
    const framing = { measure, view: sizeOf(view), ...(weak?.length && { weak }) };
    // Two sources decode side by side, so the later picture can come first.
    const latest = Math.max(seenAt, this.last.context.seenAt);
    const context = { ...framing, seenAt: latest, colors: this.colorSet.colors, markers, identities };
    identities.see(frame, context);
    this.last = { frame, context, of };
    this.objectsInView = objects;
    this.rate.tick();
    this.emit("frame", frame, context);
    if (countChanged) this.emit("status");
  }

  /** Sends the one empty frame that makes a robot stop. */
  protected clearView(): void {
    const { weak, ...framing } = this.last.context;
    if (this.objectsInView.length > 0 || weak) this.publish(this.last.frame, [], framing);
  }

  protected unsupported(action: string): AvrcamError {
    return new AvrcamError("UNSUPPORTED", `${action} is not possible on ${this.description}`);
  }

  private checkMarkers(): void {
    const { colors } = this.colorSet;
    // A replay's colors come with its first line.
    if (colors.length === 0 && !this.abilities.protocol) return;
    const problem = problemOfMarkers(this.markers, colors);
    if (problem?.message === this.markerProblem?.message) return;
    this.markerProblem = problem;
    if (problem) this.emit("problem", problem);
    this.emit("status");
  }

  private setPaused(isPaused: boolean): Promise<void> {
    this.isPaused = isPaused;
    this.followDemand();
    this.emit("status");
    return this.confirmDemand();
  }
}

/** The error for whatever is asked of a camera that was disconnected or closed. */
export function notInService(state: "disconnected" | "closed"): AvrcamError {
  return new AvrcamError(
    "NOT_CONNECTED",
    state === "closed"
      ? "The camera was closed, as by a deploy. Send the message again once the flow runs."
      : 'The camera is disconnected. Send the command "connect" to take it back.',
  );
}
