import type { Color } from "../../vision/color/color";
import type { FrameObject } from "../../vision/objects/object";
import { interpolate } from "../../vision/pixels/bayer";
import type { Picture } from "../../vision/pixels/picture";
import { ABILITIES, type Abilities } from "../camera/abilities";
import { BaseCamera, notInService } from "../camera/base-camera";
import type {
  CameraState,
  CameraStatus,
  RawReply,
  Snapshot,
  SnapshotOptions,
  TrackingMode,
  Traffic,
} from "../camera/camera";
import { type Framing, PACKET_FRAMING } from "../camera/frame";
import { objectsOfPacket } from "../camera/packet-objects";
import { ColorSet } from "../colors/color-set";
import type { ColorMap } from "../protocol/color-map";
import { Command } from "../protocol/commands";
import { findFirmwareObjects } from "../protocol/firmware-engine";
import { type PacketObject, SENSOR } from "../protocol/messages";
import {
  canStopCamera,
  type RegisterWrite,
  readRegisterWrites,
  readSensorSettings,
  type SensorSettings,
  sensorSettingsOf,
  sensorWrites,
} from "../protocol/registers";
import type { ConnectionOptions } from "./connection";
import type { Driver } from "./driver";
import { EmptyViewTimer } from "./empty-view-timer";
import { runRawCommand } from "./raw-command";
import { Session } from "./session";

export interface ProtocolCameraOptions extends ConnectionOptions {
  /** With none, the camera keeps its stored map. */
  colors: ColorSet;
  sensor: SensorSettings;
  lag: number;
  mode?: TrackingMode;
}

/** A camera that speaks the AVRcam's protocol, over any link. It remembers what to restore after an outage. */
export class ProtocolCamera extends BaseCamera {
  readonly abilities: Abilities;
  protected readonly description = 'a passive camera, which only listens. Untick "Only listen" in its config.';

  private readonly session: Session;
  private readonly registers: Map<number, number>;
  private readonly emptyView = new EmptyViewTimer(() => this.clearView());
  private colorMap: ColorMap | undefined;
  private mode: TrackingMode | undefined;
  private discardedBytes = 0;

  constructor(private readonly options: ProtocolCameraOptions) {
    super(options.colors);
    this.abilities = options.passive ? ABILITIES.passive : ABILITIES.real;
    this.colorMap = options.colors.colors.length > 0 ? options.colors.toMap() : undefined;
    this.mode = options.mode;
    this.registers = new Map(sensorWrites(options.sensor));
    this.session = new Session(options, {
      wantsTracking: () => this.wantsTracking,
      setup: () => ({ colorMap: this.colorMap, registers: [...this.registers], mode: this.mode }),
      onState: () => this.onState(),
      onTraffic: (traffic) => this.onTraffic(traffic),
      onProblem: (cause) => this.emit("problem", cause),
    });
    this.session.start();
  }

  override get sensor(): SensorSettings {
    return sensorSettingsOf(this.registers);
  }

  override status(): CameraStatus {
    const { version, problem, retries, reconnects } = this.session;
    return { ...super.status(), version, problem, retries, reconnects, discardedBytes: this.discardedBytes };
  }

  ping(): Promise<void> {
    return this.submit("A ping", (driver) => driver.send(Command.ping));
  }

  version(): Promise<string> {
    return this.submit("Asking for the version", (driver) => driver.version());
  }

  override reset(): Promise<void> {
    return this.submit("A reset", (driver) => driver.send(Command.reset));
  }

  async setColors(colors: readonly Color[] | ArrayLike<number>): Promise<void> {
    const colorSet = ColorSet.read(colors);
    const map = colorSet.toMap();
    await this.submit("Setting colors", async (driver) => {
      await driver.writeColorMap(map);
      this.colorMap = map;
      this.adoptColors(colorSet);
    });
  }

  override async setSensor(settings: SensorSettings): Promise<void> {
    await this.writeRegisters(sensorWrites(readSensorSettings(settings)));
  }

  override async setRegisters(writes: readonly RegisterWrite[], force = false): Promise<void> {
    await this.writeRegisters(readRegisterWrites(writes, force));
  }

  override setTrackingMode(mode: TrackingMode): Promise<void> {
    return this.submit("Choosing objects or lines", async (driver) => {
      await driver.setTrackingMode(mode);
      this.mode = mode;
    });
  }

  override raw(line: string): Promise<RawReply> {
    return runRawCommand(line, this, (text) => this.submit("A raw command", (driver) => driver.send(text)));
  }

  snapshot({ onProgress = (): void => {} }: SnapshotOptions = {}): Promise<Snapshot> {
    return this.submit("A snapshot", async (driver) => {
      const lastSeen = [...this.objectsInView];
      const mosaic = await driver.dump(onProgress);
      const picture = interpolate(mosaic);
      const snapshot = { picture, mosaic, objects: this.colorMap ? this.objectsIn(picture, this.colorMap) : lastSeen };
      this.emit("snapshot", snapshot);
      if (this.abilities.pictures === "snapshot") void this.showPicture(picture);
      return snapshot;
    });
  }

  disconnect(): Promise<void> {
    return this.session.stop("disconnect");
  }

  async connect(): Promise<void> {
    if (this.state === "closed") throw notInService("closed");
    this.session.start();
    await this.confirmDemand();
  }

  close(): Promise<void> {
    return this.session.stop("close");
  }

  protected get state(): CameraState {
    return this.session.state;
  }

  protected get framing(): Framing {
    return PACKET_FRAMING;
  }

  protected objectsIn(picture: Picture, map: ColorMap): FrameObject[] {
    const objects = objectsOfPacket(findFirmwareObjects(picture, map), this.colorSet, this.options.lag);
    return this.marked({ objects }).objects;
  }

  protected followDemand(): void {
    if (!this.wantsTracking) this.clearView();
    this.session.wake();
  }

  protected async confirmDemand(): Promise<void> {
    // The session sees to tracking before and after every job, so an empty one is enough.
    if (!this.options.passive) await this.session.submit(async () => {});
  }

  protected override clearView(): void {
    this.emptyView.clear();
    super.clearView();
  }

  private async submit<T>(action: string, work: (driver: Driver) => Promise<T>): Promise<T> {
    if (this.options.passive) throw this.unsupported(action);
    return this.session.submit(work);
  }

  private writeRegisters(writes: readonly RegisterWrite[]): Promise<void> {
    return this.submit("Changing the sensor", async (driver) => {
      await driver.writeRegisters(writes);
      // A value that stopped the camera must not stop it again after the power cycle that cures it.
      for (const write of writes) if (!canStopCamera(write)) this.registers.set(...write);
    });
  }

  private get isReporting(): boolean {
    return this.state === "tracking" || this.state === "listening";
  }

  private onState(): void {
    if (!this.isReporting) this.clearView();
    this.emit("status");
  }

  private report(packet: readonly PacketObject[]): void {
    const objects = objectsOfPacket(packet, this.colorSet, this.options.lag, this.mode === "lines");
    if (objects.length === 0) {
      this.clearView();
      return;
    }
    this.emptyView.sawObjects();
    this.publish(SENSOR, this.marked({ objects }).objects, this.framing);
  }

  private onTraffic(traffic: Traffic): void {
    this.emit("traffic", traffic);
    if (traffic.type === "garbage") this.discardedBytes += traffic.bytes.length;
    if (traffic.type === "packet" && this.isReporting && this.wantsTracking) this.report(traffic.objects);
    this.emptyView.hear(traffic);
  }
}
