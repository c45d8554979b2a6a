const WINDOW_MS = 1000;
const MAX_TICKS = 1000;

/** Counts events over the last second, up to 1000. */
export class RateMeter {
  private readonly times: number[] = [];

  tick(): void {
    if (this.times.push(performance.now()) > MAX_TICKS) this.times.shift();
  }

  get perSecond(): number {
    const since = performance.now() - WINDOW_MS;
    return this.times.length - 1 - this.times.findLastIndex((time) => time <= since);
  }
}
