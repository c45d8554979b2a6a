// Longer than the sidebar's pause between polls, on a slow network too.
const LAPSE_MS = 3000;

/** Keeps something going only while a sidebar keeps asking for it. */
export class Attention {
  private timer: NodeJS.Timeout | undefined;

  /** `start` returns the function that stops it again. */
  constructor(private readonly start: () => () => void) {}

  renew(): void {
    if (this.timer) {
      this.timer.refresh();
      return;
    }
    const stop = this.start();
    this.timer = setTimeout(() => {
      this.timer = undefined;
      stop();
    }, LAPSE_MS).unref();
  }
}
