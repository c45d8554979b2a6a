import { Identities } from "../../../core/identity/identities";
import type { ShownFrame } from "../../../core/overlay/layout";
import type { RecordingPage } from "../../api";
import type { Layers } from "./stage";

/** A position in a recording, and the objects there. It holds one page of frames at a time. */
export class Playback {
  ms = 0;
  private page: RecordingPage | undefined;
  private pageStartMs = 0;
  private playedFrames = 0;
  private identities = new Identities();
  private frame: ShownFrame | undefined;

  constructor(private readonly fetchPage: (ms: number) => Promise<RecordingPage>) {}

  get durationMs(): number {
    return this.page?.durationMs ?? 0;
  }

  get layers(): Layers {
    return { frame: this.frame, colors: this.page?.colors ?? [] };
  }

  /** Objects keep their ids unless it is a jump. One call at a time. */
  async moveTo(ms: number, isJump: boolean): Promise<void> {
    if (!this.page || ms < this.pageStartMs || ms >= this.page.untilMs) {
      this.page = await this.fetchPage(Math.ceil(ms));
      this.pageStartMs = ms;
      this.playedFrames = 0;
    }
    const due = this.page.frames.filter((frame) => frame.ms <= ms);
    if (isJump) {
      this.identities = new Identities();
      this.frame = undefined;
      this.playedFrames = Math.max(0, due.length - 1);
    }
    for (const frame of due.slice(this.playedFrames)) {
      this.identities.see(frame, { measure: frame.measure, seenAt: frame.ms });
      this.frame = { ...frame, objects: this.identities.shown.map((track) => track.identified) };
    }
    this.playedFrames = due.length;
    this.ms = Math.min(ms, this.durationMs);
  }
}
