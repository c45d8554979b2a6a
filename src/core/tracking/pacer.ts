import { Alarm } from "../../base/alarm";

// In intervals of `maxRate`. By then, a stream that is faster than that rate has brought a newer frame.
const LULL = 1.5;

/**
 * Decides which frames go out: at most `maxRate` a second, and always the first empty one. One that comes too soon
 * still goes out if no other follows it, as none follows a photo.
 */
export class Pacer {
  private hasSentObjects = false;
  private nextDueAt = 0;
  private offerAgain = (): void => {};
  private readonly lull = new Alarm(() => this.offerAgain());

  offer(objectCount: number, time: number, maxRate: number, send: () => void): void {
    this.lull.clear();
    if (objectCount === 0 ? this.hasSentObjects : this.takeTurn(time, maxRate)) {
      this.hasSentObjects = objectCount > 0;
      send();
    } else if (objectCount > 0) {
      this.offerAgain = (): void => this.offer(objectCount, performance.now(), maxRate, send);
      this.lull.set((LULL * 1000) / maxRate);
    }
  }

  close(): void {
    this.lull.clear();
  }

  /** Lets the next frame through, whatever the rate. */
  hurry(): void {
    this.nextDueAt = 0;
  }

  private takeTurn(time: number, maxRate: number): boolean {
    if (maxRate === 0) return true;
    if (time < this.nextDueAt) return false;
    const interval = 1000 / maxRate;
    // Keeping to a grid makes the rate come out as asked, where "one interval after the last" would fall short.
    this.nextDueAt = (time - this.nextDueAt < interval ? this.nextDueAt : time) + interval;
    return true;
  }
}
