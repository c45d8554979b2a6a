import { AvrcamError, asError, codeOf } from "../../base/errors";
import type { TrackingMode, Traffic } from "../camera/camera";
import type { Connector } from "../link/link";
import type { ColorMap } from "../protocol/color-map";
import { Command } from "../protocol/commands";
import { FULL_SPEED, type RegisterWrite } from "../protocol/registers";
import type { CommandQueue, Job } from "./command-queue";
import { Driver, type DriverEvents } from "./driver";
import { type Patience, PROBE_TIMEOUT_MS } from "./timing";
import { nothing, type Picker, Wire, within } from "./wire";

// An empty scene is as silent as a dead camera. One probe in 3 s always falls into the 5 s that a boot takes.
const PROBE_AFTER_MS = 3000;
// A silence this long may have been a boot, even if the command that was waiting got its answer in the end.
const BOOT_SILENCE_MS = 4500;
// Enough to outlast a boot. After that the link itself is suspect, and is opened anew.
const KNOCKS = 5;
// A command blinds the camera, so one packet gets through between two of them.
const NEXT_PACKET_MS = 150;

/** All that a camera must be told to be as the user left it. */
export interface CameraSetup {
  /** Undefined leaves the stored map alone. */
  colorMap: ColorMap | undefined;
  registers: readonly RegisterWrite[];
  /** Undefined means objects, which only a camera that calls itself NXT needs to be told. */
  mode: TrackingMode | undefined;
}

export interface ConnectionOptions {
  connector: Connector;
  patience: Patience;
  passive: boolean;
}

/** What a connection needs from its session. */
export interface ConnectionHost extends DriverEvents {
  queue: CommandQueue;
  wantsTracking(): boolean;
  setup(): CameraSetup;
  onTraffic(traffic: Traffic): void;
  onVersion(version: string): void;
  onProblem(cause: Error): void;
}

const anyPacket: Picker<true> = ({ type }) => type === "packet" || undefined;

function unlessUnsupported(thrown: unknown): void {
  if (codeOf(thrown) !== "UNSUPPORTED") throw thrown;
}

/** The life of one link: listen, greet, configure, serve commands, and start over whenever the camera falls silent. */
export class Connection {
  private readonly wire = new Wire((traffic) => this.observe(traffic));
  private readonly driver: Driver;
  private isGreeted = false;
  private lastPacketAt = -Infinity;

  constructor(
    private readonly options: ConnectionOptions,
    private readonly host: ConnectionHost,
  ) {
    this.driver = new Driver(this.wire, options.patience, host);
  }

  /** Rejects, with the link freed, when the link fails or the signal aborts. */
  async run(signal: AbortSignal): Promise<void> {
    const interrupt = (): void => this.wire.interrupt(asError(signal.reason));
    signal.addEventListener("abort", interrupt);
    try {
      await this.wire.open(this.options.connector, signal);
      await (this.options.passive ? this.watch() : this.drive());
    } catch (thrown) {
      this.host.onProblem(asError(thrown));
      this.host.onEvent(codeOf(thrown) === "NOT_CONNECTED" ? "linkLost" : "silence");
      throw thrown;
    } finally {
      signal.removeEventListener("abort", interrupt);
      const mustStop = signal.aborted && this.isGreeted && this.driver.tracking === "on";
      await this.wire.close(mustStop ? Command.disableTracking : undefined);
    }
  }

  /** There is a new command, or the wish for tracking has changed. */
  wake(): void {
    this.wire.checkDeadline();
  }

  private async watch(): Promise<void> {
    this.wire.parser.expectsLines = this.host.setup().mode === "lines";
    this.host.onEvent("watching");
    await this.wire.waitFor(nothing, () => Infinity);
  }

  private async drive(): Promise<void> {
    // A camera that was left running may be in mid-dump. A packet shows that it is not.
    await this.wire.waitFor(anyPacket, within(this.options.patience.listenMs));
    for (;;) {
      await this.greet();
      await this.configure();
      try {
        await this.serve();
      } catch (thrown) {
        if (codeOf(thrown) !== "TIMEOUT") throw thrown;
        this.host.onEvent("silence");
      }
    }
  }

  private async greet(): Promise<void> {
    this.isGreeted = false;
    this.driver.tracking = "unknown";
    for (let knocks = 1; !(await this.driver.knock()); knocks++) {
      const silence = new AvrcamError(
        "TIMEOUT",
        `No camera answers on ${this.options.connector.address}. Check its power, the cable and the baud rate.`,
      );
      if (knocks === KNOCKS) throw silence;
      this.host.onProblem(silence);
      this.host.onEvent("silence");
    }
    this.host.onEvent("answered");
    this.host.onVersion(await this.driver.version());
    this.isGreeted = true;
    this.wire.longestSilenceMs = 0;
  }

  private async configure(): Promise<void> {
    const { colorMap, registers, mode } = this.host.setup();
    await this.driver.stopTracking();
    if (colorMap) await this.driver.writeColorMap(colorMap);
    await this.driver.writeRegisters([FULL_SPEED, ...registers]);
    if (mode === "lines") await this.driver.setTrackingMode(mode);
    // An AVRcam refuses TO, and tracks objects all the same.
    else if (mode || this.driver.isNxtCam) await this.driver.setTrackingMode("objects").catch(unlessUnsupported);
    this.host.onEvent("configured");
  }

  /** Returns if the camera may have rebooted, and throws TIMEOUT if it falls silent. */
  private async serve(): Promise<void> {
    while (this.wire.longestSilenceMs < BOOT_SILENCE_MS) {
      await this.followDemand();
      const job = this.host.queue.take();
      await (job ? this.perform(job) : this.idle());
    }
  }

  private async perform(job: Job): Promise<void> {
    const wasSeeing = performance.now() - this.lastPacketAt < NEXT_PACKET_MS;
    let deliver: () => void;
    try {
      deliver = await job.run(this.driver);
    } catch (thrown) {
      job.fail(asError(thrown));
      if (codeOf(thrown) === "TIMEOUT" || codeOf(thrown) === "NOT_CONNECTED") throw thrown;
      return;
    }
    // The result comes once tracking has resumed, and even if it cannot.
    await this.followDemand().finally(deliver);
    if (wasSeeing && this.driver.tracking === "on") await this.wire.waitFor(anyPacket, within(NEXT_PACKET_MS));
  }

  private async idle(): Promise<void> {
    const hasWork = (): boolean => !this.host.queue.isEmpty || !this.meetsDemand;
    await this.wire.waitFor(nothing, () => (hasWork() ? 0 : this.wire.lastHeardAt + PROBE_AFTER_MS));
    if (hasWork() || performance.now() < this.wire.lastHeardAt + PROBE_AFTER_MS - 1) return;
    // ET is harmless if tracking is on, and mends it if noise has turned it off.
    await this.driver.send(this.driver.tracking === "on" ? Command.enableTracking : Command.ping, PROBE_TIMEOUT_MS);
  }

  private get meetsDemand(): boolean {
    return this.driver.tracking === (this.host.wantsTracking() ? "on" : "off");
  }

  private async followDemand(): Promise<void> {
    if (!this.host.wantsTracking()) await this.driver.stopTracking();
    else if (this.driver.tracking !== "on") await this.driver.startTracking();
    else this.host.onEvent("trackingStarted");
  }

  private observe(traffic: Traffic): void {
    if (traffic.type === "packet") {
      this.lastPacketAt = performance.now();
      this.driver.tracking = "on";
    }
    this.host.onTraffic(traffic);
  }
}
