// Longer than the workbench's pause between polls, on a slow network too.
const LAPSE_MS = 3000;

/** Keeps something going only while a workbench keeps asking for it. */
export class Attention {
  private timer: NodeJS.Timeout | undefined;
  private stop: (() => void) | undefined;

  /** `start` returns the function that stops it again. */
  constructor(private readonly start: () => () => void) {}

  renew(): void {
    if (this.timer) {
      this.timer.refresh();
      return;
    }
    this.stop = this.start();
    this.timer = setTimeout(() => this.end(), LAPSE_MS).unref();
  }

  end(): void {
    clearTimeout(this.timer);
    this.stop?.();
    this.timer = this.stop = undefined;
  }
}
