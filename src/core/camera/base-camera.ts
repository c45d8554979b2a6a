import { EventEmitter } from "node:events";
import { AvrcamError } from "../../base/errors";
import type { Size } from "../../base/geometry";
import { type Finds, withMarkers } from "../../vision/analysis/find-markers";
import type { Color } from "../../vision/color/color";
import { type Marker, problemOfMarkers } from "../../vision/color/markers";
import type { FrameObject } from "../../vision/objects/object";
import type { ColorSet } from "../colors/color-set";
import { SENSOR } from "../protocol/messages";
import { type RegisterWrite, SENSOR_SWITCHES, type SensorSettings, type SensorSwitch } from "../protocol/registers";
import type { Abilities } from "./abilities";
import type {
  Camera,
  CameraEvents,
  CameraListener,
  CameraState,
  CameraStatus,
  RawReply,
  Snapshot,
  SnapshotOptions,
  TrackingMode,
} from "./camera";
import { type Framing, PACKET_FRAMING } from "./frame";
import { RateMeter } from "./rate-meter";

/** What all cameras share: who wants tracking, the numbering of frames, and the one empty frame. */
export abstract class BaseCamera implements Camera {
  abstract readonly abilities: Abilities;
  /** Completes "… is not possible on", with the cure. */
  protected abstract readonly description: string;
  protected abstract readonly state: CameraState;
  markers: readonly Marker[] = [];
  protected objectsInView: readonly FrameObject[] = [];

  // Each node of a flow listens, and a flow may have any number of them.
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly holders = new Set<object>();
  private readonly rate = new RateMeter();
  private isPaused = false;
  private isStartedWithoutHolder = false;
  private frames = 0;
  private last: { size: Size; framing: Framing } = { size: SENSOR, framing: PACKET_FRAMING };
  private markerProblem: Error | undefined;

  constructor(protected colorSet: ColorSet) {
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
      frames: this.frames,
      discardedBytes: 0,
      retries: 0,
      reconnects: 0,
      droppedPictures: 0,
    };
  }

  on<E extends keyof CameraEvents>(event: E, listener: CameraListener<E>): this {
    this.events.on(event, listener as (...values: unknown[]) => void);
    return this;
  }

  once<E extends keyof CameraEvents>(event: E, listener: CameraListener<E>): this {
    this.events.once(event, listener as (...values: unknown[]) => void);
    return this;
  }

  off<E extends keyof CameraEvents>(event: E, listener: CameraListener<E>): this {
    this.events.off(event, listener as (...values: unknown[]) => void);
    return this;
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

  protected get wantsTracking(): boolean {
    return !this.isPaused && (this.holders.size > 0 || this.isStartedWithoutHolder);
  }

  /** The last frame's objects and its weak ones: all that a flow may be acting on. */
  protected get reported(): FrameObject[] {
    return [...this.objectsInView, ...(this.last.framing.weak ?? [])];
  }

  protected emit<E extends keyof CameraEvents>(event: E, ...values: CameraEvents[E]): void {
    this.events.emit(event, ...values);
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
  ): void {
    const countChanged = objects.length !== this.objectsInView.length;
    const frame = { frame: ++this.frames, time: Date.now(), width, height, objects };
    const framing = { measure, view: { width: view.width, height: view.height }, ...(weak?.length && { weak }) };
    const context = { ...framing, seenAt, colors: this.colorSet.colors, markers: this.markers };
    this.last = { size: { width, height }, framing };
    this.objectsInView = objects;
    this.rate.tick();
    this.emit("frame", frame, context);
    if (countChanged) this.emit("status");
  }

  /** Sends the one empty frame that makes a robot stop. */
  protected clearView(): void {
    const { weak, ...framing } = this.last.framing;
    if (this.objectsInView.length > 0 || weak) this.publish(this.last.size, [], framing);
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
