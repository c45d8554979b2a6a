import { round } from "../../base/geometry";
import type { Reading } from "../../vision/states/read-state";
import { BLINKING, type StateSettings } from "./settings";

export type Verdict = Partial<Reading> & Pick<Reading, "state"> & { between?: string[]; hertz?: number };

interface Run {
  state: string | null;
  since: number;
}

// Four changes are two flashes. The periods take in 0.5 to 3 Hz, as they are measured at 10 pictures a second.
const BLINK = { changes: 4, shortestMs: 150, longestMs: 2500 };
// Blinking has ended when one state lasts for so many periods, and so long at least.
const PATIENCE = { periods: 1.25, leastMs: 700 };
// A picture that catches a lamp as it changes is like neither state.
const LONGEST_FADE_MS = 350;

/** Turns each picture's reading into a steady state, or into blinking. It has no clock. */
export class Timeline {
  verdict: Verdict = { state: null };
  private reading: Reading & Run = { state: null, match: 0, since: 0 };
  /** The last runs of named states, the newest first. */
  private runs: Run[] = [];

  constructor(private readonly settings: Pick<StateSettings, "holdFor" | "blinking">) {}

  /** When the last reading becomes the verdict, if no picture comes first. */
  get dueAt(): number {
    const { verdict, reading, runs } = this;
    if (verdict.state === reading.state) return Infinity;
    const held = reading.since + this.settings.holdFor;
    if (!verdict.hertz) return held;
    if (reading.state === null) return Math.max(held, reading.since + LONGEST_FADE_MS);
    return Math.max(held, runs[0]!.since + Math.max(PATIENCE.leastMs, (PATIENCE.periods * 1000) / verdict.hertz));
  }

  /** `since` is for a reading that needs no time to be sure, as that of a blind camera. */
  see(reading: Reading, time: number, since = time): void {
    const { state } = reading;
    this.reading = { ...reading, since: state === this.reading.state ? Math.min(since, this.reading.since) : since };
    if (state === this.verdict.state && state !== null) this.verdict = reading;
    if (state !== null && state !== this.runs[0]?.state) {
      this.runs = [{ state, since: time }, ...this.runs].slice(0, BLINK.changes + 1);
      if (this.settings.blinking) this.noteChange(time);
    }
    this.advance(time);
  }

  advance(time: number): void {
    const { state, match } = this.reading;
    if (time < this.dueAt) return;
    this.verdict = state === null ? { state } : { state, match };
    if (state === null) this.runs = [];
  }

  private noteChange(time: number): void {
    const { runs, verdict } = this;
    if (runs.length <= BLINK.changes) return;
    const between = [runs[1]!.state!, runs[0]!.state!];
    const periods = [time - runs[2]!.since, runs[1]!.since - runs[3]!.since];
    const isBlinking =
      runs.every(({ state }, index) => state === runs[index % 2]!.state) &&
      periods.every((period) => period >= BLINK.shortestMs && period <= BLINK.longestMs);
    if (!isBlinking) return;
    const isKnown = between.every((state) => verdict.between?.includes(state));
    this.verdict = {
      state: BLINKING,
      between: isKnown ? verdict.between : between,
      hertz: round(2000 / (periods[0]! + periods[1]!), 1),
    };
  }
}
