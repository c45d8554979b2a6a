import type { Color } from "../../vision/color/color";
import { ColorSet } from "../colors/color-set";
import { BaseCamera, notInService } from "./base-camera";
import type { CameraState, CameraStatus } from "./camera";

/** A camera that lives in this process: it has no link to wait for, and answers at once. */
export abstract class LocalCamera extends BaseCamera {
  protected abstract readonly versionLine: string;
  private service: "connected" | "disconnected" | "closed" = "connected";
  private running: AbortController | undefined;

  /** Makes frames until the signal aborts. */
  protected abstract track(signal: AbortSignal): void;

  override status(): CameraStatus {
    return { ...super.status(), version: this.versionLine };
  }

  async ping(): Promise<void> {
    this.requireService();
  }

  async version(): Promise<string> {
    this.requireService();
    return this.versionLine;
  }

  async setColors(colors: readonly Color[] | ArrayLike<number>): Promise<void> {
    this.requireService();
    this.adoptColors(ColorSet.read(colors));
  }

  async disconnect(): Promise<void> {
    if (this.service !== "closed") this.enter("disconnected");
  }

  async connect(): Promise<void> {
    if (this.service === "closed") throw notInService("closed");
    this.enter("connected");
  }

  async close(): Promise<void> {
    this.enter("closed");
  }

  protected get state(): CameraState {
    if (this.service !== "connected") return this.service;
    return this.running ? "tracking" : "ready";
  }

  protected followDemand(): void {
    const shouldRun = this.service === "connected" && this.wantsTracking;
    if (shouldRun === (this.running !== undefined)) return;
    this.running?.abort();
    this.running = shouldRun ? new AbortController() : undefined;
    if (this.running) this.track(this.running.signal);
    else this.clearView();
    this.emit("status");
  }

  protected async confirmDemand(): Promise<void> {
    this.requireService();
  }

  protected requireService(): void {
    if (this.service !== "connected") throw notInService(this.service);
  }

  private enter(service: LocalCamera["service"]): void {
    this.service = service;
    this.followDemand();
    this.emit("status");
  }
}
