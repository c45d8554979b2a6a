/** Decides which frames go out: at most `maxRate` a second, and always the first empty one. */
export class Pacer {
  private hasSentObjects = false;
  private nextDueAt = 0;

  admits(objectCount: number, time: number, maxRate: number): boolean {
    const isDue = objectCount === 0 ? this.hasSentObjects : this.takeTurn(time, maxRate);
    if (isDue) this.hasSentObjects = objectCount > 0;
    return isDue;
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
