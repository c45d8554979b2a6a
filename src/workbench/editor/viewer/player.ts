import type { RecordingPage } from "../../api";
import { button, div, relabel, row, setText, slider, span } from "../kit/dom";
import type { Notice } from "../kit/notice";
import { text } from "../kit/text";
import { Playback } from "./playback";
import { Stage } from "./stage";

// After a wait for the server, playback goes on where it was instead of racing ahead.
const LONGEST_STEP_MS = 250;

function clockOf(ms: number): string {
  const seconds = Math.floor(ms / 100) / 10;
  return `${Math.floor(seconds / 60)}:${(seconds % 60).toFixed(1).padStart(4, "0")}`;
}

/** Plays a recording in the workbench alone. The flows see nothing of it. */
export class Player {
  private playback: Playback | undefined;
  private isPlaying = false;
  private isRunning = false;
  private wantedMs: number | undefined;
  private readonly stage = new Stage();
  private readonly playButton = button("", () => this.toggle());
  private readonly stop = button(text("recordings.stop"), () => this.rewind(), "stop");
  private readonly position = Object.assign(slider(text("recordings.position"), 0, 0), { step: "any" });
  private readonly clock = span("avrcam-readout avrcam-grow");
  private readonly controls = row(this.playButton, this.stop, this.clock);
  readonly element = div("avrcam-stack avrcam-player", this.stage.element, this.position, this.controls);

  constructor(private readonly notice: Notice) {
    this.position.oninput = (): void => this.seek(this.position.valueAsNumber);
    this.element.hidden = true;
  }

  /** Undefined takes the recording out. */
  load(fetchPage: ((ms: number) => Promise<RecordingPage>) | undefined): void {
    this.playback = fetchPage && new Playback(fetchPage);
    this.element.hidden = !fetchPage;
    this.rewind();
  }

  pause(): void {
    this.isPlaying = false;
    this.render();
  }

  private rewind(): void {
    this.pause();
    this.seek(0);
  }

  private toggle(): void {
    this.isPlaying = !this.isPlaying;
    const isAtEnd = this.playback && this.playback.ms >= this.playback.durationMs;
    this.seek(this.isPlaying && isAtEnd ? 0 : undefined);
    this.render();
  }

  private seek(ms: number | undefined): void {
    this.wantedMs = ms;
    if (!this.isRunning && this.playback) this.notice.attempt(() => this.run());
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    try {
      for (let stepMs = 0; this.playback && (this.isPlaying || this.wantedMs !== undefined); ) {
        const { playback, wantedMs } = this;
        const startedAt = performance.now();
        this.wantedMs = undefined;
        await playback.moveTo(wantedMs ?? playback.ms + stepMs, wantedMs !== undefined);
        if (playback.ms >= playback.durationMs && this.wantedMs === undefined) this.isPlaying = false;
        this.render();
        await new Promise(requestAnimationFrame);
        stepMs = Math.min(performance.now() - startedAt, LONGEST_STEP_MS);
      }
    } finally {
      this.isRunning = false;
      this.pause();
    }
  }

  private render(): void {
    const action = this.isPlaying ? "pause" : "play";
    relabel(this.playButton, text(`recordings.${action}`), action);
    if (!this.playback) return;
    const { ms, durationMs, layers } = this.playback;
    this.position.max = `${durationMs}`;
    this.position.valueAsNumber = this.wantedMs ?? ms;
    setText(this.clock, `${clockOf(ms)} / ${clockOf(durationMs)}`);
    this.stage.show(layers);
  }
}
