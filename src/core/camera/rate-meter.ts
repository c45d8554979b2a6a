const WINDOW_MS = 1000;
const MAX_TICKS = 1000;

/** Counts events over the last second, up to 1000. */
export class RateMeter {
  private readonly times = new Float64Array(MAX_TICKS).fill(Number.NEGATIVE_INFINITY);
  private next = 0;

  tick(): void {
    this.times[this.next] = performance.now();
    this.next = (this.next + 1) % MAX_TICKS;
  }

  get perSecond(): number {
    const since = performance.now() - WINDOW_MS;
    return this.times.reduce((count, time) => (time > since ? count + 1 : count), 0);
  }
}
