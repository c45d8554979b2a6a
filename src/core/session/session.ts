import { AvrcamError } from "../../base/errors";
import { keepTrying, Outage } from "../../base/keep-trying";
import { notInService } from "../camera/base-camera";
import type { CameraState, Traffic } from "../camera/camera";
import { CommandQueue } from "./command-queue";
import { type CameraSetup, Connection, type ConnectionHost, type ConnectionOptions } from "./connection";
import type { Driver } from "./driver";
import { isServing, nextState, type SessionEvent } from "./states";

/** What a session needs from its camera. */
export interface SessionClient {
  wantsTracking(): boolean;
  setup(): CameraSetup;
  onState(): void;
  onTraffic(traffic: Traffic): void;
  onProblem(cause: Error): void;
}

/** Keeps one camera connected for as long as it is wanted, one connection after another, and holds its state. */
export class Session {
  state: CameraState = "disconnected";
  version: string | null = null;
  problem: string | null = null;
  retries = 0;

  private successes = 0;
  private connection: Connection | undefined;
  private stopper = new AbortController();
  private finished: Promise<void> = Promise.resolve();
  private readonly queue = new CommandQueue(() => this.explainNoConnection());
  private readonly outage = new Outage((cause) => this.client.onProblem(cause));

  constructor(
    private readonly options: ConnectionOptions,
    private readonly client: SessionClient,
  ) {}

  get reconnects(): number {
    return Math.max(0, this.successes - 1);
  }

  start(): void {
    if (this.state !== "disconnected") return;
    this.stopper = new AbortController();
    const { signal } = this.stopper;
    const connect = (): Promise<void> => {
      this.connection = new Connection(this.options, this.hostUntil(signal));
      return this.connection.run(signal);
    };
    // The link before may still be closing.
    this.finished = this.finished.then(() => keepTrying(connect, this.outage, signal));
    this.handle("connect");
  }

  /** Fails all that waits at once, and resolves when the port is free. */
  stop(event: "disconnect" | "close"): Promise<void> {
    const explain = (): Error => notInService(event === "close" ? "closed" : "disconnected");
    this.stopper.abort(explain());
    this.queue.failAll(explain);
    this.endOutage();
    this.handle(event);
    return this.finished;
  }

  /** Runs `work` in its turn, with the camera to itself. */
  async submit<T>(work: (driver: Driver) => Promise<T>): Promise<T> {
    if (this.state === "disconnected" || this.state === "closed") throw notInService(this.state);
    const result = this.queue.add(work);
    this.wake();
    return result;
  }

  wake(): void {
    this.connection?.wake();
  }

  private hostUntil(signal: AbortSignal): ConnectionHost {
    // A connection that has been told to stop no longer speaks for the session.
    return {
      queue: this.queue,
      wantsTracking: () => this.client.wantsTracking(),
      setup: () => this.client.setup(),
      onTraffic: (traffic) => this.client.onTraffic(traffic),
      onRetry: () => this.retries++,
      onEvent: (event) => signal.aborted || this.handle(event),
      onVersion: (version) => {
        this.version = version;
      },
      onProblem: (cause) => {
        if (signal.aborted) return;
        this.problem = cause.message;
        this.outage.note(cause);
      },
    };
  }

  private handle(event: SessionEvent): void {
    const state = nextState(this.state, event);
    if (state === this.state) return;
    this.state = state;
    if (event === "configured" || event === "watching") {
      this.successes++;
      this.endOutage();
    }
    this.queue.setServed(isServing(state));
    this.client.onState();
  }

  private endOutage(): void {
    this.problem = null;
    this.outage.end();
  }

  private explainNoConnection(): Error {
    const { address } = this.options.connector;
    return new AvrcamError(
      "NOT_CONNECTED",
      this.problem ?? `The camera on ${address} is still connecting. Send the message again in a few seconds.`,
    );
  }
}
