import { Alarm } from "../../base/alarm";

// Longer than the workbench's pause between polls, on a slow network too.
const LAPSE_MS = 3000;

/** Keeps something going only while a workbench keeps asking for it. */
export class Attention {
  private readonly lapse = new Alarm(() => this.end());
  private stop: (() => void) | undefined;

  /** `start` returns the function that stops it again. */
  constructor(private readonly start: () => () => void) {}

  renew(): void {
    this.stop ??= this.start();
    this.lapse.set(LAPSE_MS);
  }

  end(): void {
    this.lapse.clear();
    this.stop?.();
    this.stop = undefined;
  }
}
