import { asError } from "../../base/errors";
import { clamp } from "../../base/geometry";
import { Outage, pause } from "../../base/keep-trying";
import type { Color } from "../../vision/color/color";
import { withSizeFrom } from "../../vision/color/edit";
import { ABILITIES } from "../camera/abilities";
import type { CameraState, CameraStatus, Snapshot } from "../camera/camera";
import { LocalCamera } from "../camera/local-camera";
import { ColorSet } from "../colors/color-set";
import type { Entry, PacketMeaning } from "./entry";
import { readRecording } from "./read-recording";
import { TRK_FRAME_MS } from "./trk";

export interface ReplayOptions extends PacketMeaning {
  path: string;
  loop: boolean;
  speed: number;
}

// A timer cannot wait longer than 24 days, which a slow replay of a long silence could ask for.
const LONGEST_WAIT_MS = 1e9;
const MOST_FRAMES_A_TURN = 200;

/** Plays a recording while someone wants tracking. A pause keeps its place; after the end it starts from the top. */
export class ReplayCamera extends LocalCamera {
  readonly abilities = ABILITIES.replay;
  protected readonly description = "a replay, which has only the recorded objects. Use a real or a virtual camera.";
  protected readonly versionLine = "AVRcam replay";
  private readonly outage = new Outage((cause) => this.emit("problem", cause));
  private lastPlayed: Entry | undefined;
  private hasEnded = false;
  private problem: Error | undefined;
  private playing: Promise<void>;

  constructor(private readonly options: ReplayOptions) {
    super(options.colors);
    this.playing = this.inspect().catch((thrown: unknown) => this.noteProblem(asError(thrown)));
  }

  override status(): CameraStatus {
    return { ...super.status(), problem: this.problem?.message ?? null };
  }

  async snapshot(): Promise<Snapshot> {
    throw this.unsupported("A snapshot");
  }

  override async setColors(): Promise<void> {
    throw this.unsupported("Setting colors");
  }

  override async ping(): Promise<void> {
    await super.ping();
    await this.inspect();
  }

  override async startTracking(): Promise<void> {
    await this.ping();
    // Tracking is still wanted after the end, so only a stop makes it start anew.
    if (this.hasEnded) void this.stopTracking().catch(() => {});
    await super.startTracking();
  }

  override async close(): Promise<void> {
    await super.close();
    await this.playing;
  }

  protected override get state(): CameraState {
    const state = super.state;
    if (state !== "ready" && state !== "tracking") return state;
    if (this.problem) return "offline";
    return this.hasEnded ? "ready" : state;
  }

  protected track(signal: AbortSignal): void {
    this.hasEnded = false;
    this.playing = this.playing.then(() => this.run(signal));
  }

  /** Checks that the file opens, and takes its colors unless a later line has changed them. */
  private async inspect(): Promise<void> {
    for await (const { colors } of readRecording(this.options.path, this.options)) {
      if (colors && !this.lastPlayed) this.adoptRecorded(colors);
      break;
    }
  }

  private async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      try {
        await this.playOn(signal);
        if (signal.aborted) return;
        this.rewind();
        if (!this.options.loop) break;
      } catch (thrown) {
        // A file that is missing may yet be recorded. One that is damaged halfway has played all that it can.
        const hasBegun = this.lastPlayed !== undefined;
        this.rewind();
        this.noteProblem(asError(thrown));
        if (hasBegun) break;
        await pause(this.outage.nextPause(), signal);
      }
    }
    this.hasEnded = !signal.aborted;
    this.emit("status");
  }

  private async playOn(signal: AbortSignal): Promise<void> {
    const { path, speed } = this.options;
    const startedAt = performance.now() - (this.lastPlayed?.ms ?? 0) / speed;
    let hurried = 0;
    for await (const entry of readRecording(path, this.options, this.lastPlayed?.next)) {
      const wait = startedAt + entry.ms / speed - performance.now();
      if (wait >= 1 || ++hurried % MOST_FRAMES_A_TURN === 0) await pause(clamp(wait, 0, LONGEST_WAIT_MS), signal);
      if (signal.aborted) return;
      this.lastPlayed = entry;
      this.noteProblem(undefined);
      if (entry.colors) this.adoptRecorded(entry.colors);
      if (entry.frame) this.publish(entry.frame, this.marked({ objects: entry.frame.objects }).objects, entry.frame);
    }
    // The last frame gets its time in view, and a loop over next to nothing does not spin.
    await pause(TRK_FRAME_MS, signal);
  }

  /** The config's real widths apply to the recorded colors, since they may have been entered after recording. */
  private adoptRecorded(colors: readonly Color[]): void {
    this.adoptColors(ColorSet.read(colors.map((color) => withSizeFrom(this.options.colors.colors, color))));
  }

  private rewind(): void {
    this.lastPlayed = undefined;
    this.clearView();
  }

  private noteProblem(problem: Error | undefined): void {
    if (!problem && !this.problem) return;
    this.problem = problem;
    if (problem) this.outage.note(problem);
    else this.outage.end();
    this.emit("status");
  }
}
