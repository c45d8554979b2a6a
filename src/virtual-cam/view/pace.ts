import { DEFAULT_STALE_AFTER } from "../sources/settings";

const STEADY_RATIO = 1.25;
const PATIENCE = 1.5;

/** How long a source's picture stays in view. The default stretches for a slow source; any other value holds as given. */
export class Pace {
  private lastAt = Number.NaN;
  private lastGap = Number.NaN;
  private steadyGap = 0;

  constructor(
    private readonly wanted: number,
    private readonly declaredGap = 0,
  ) {}

  /** 0 for never. */
  get staleAfter(): number {
    if (this.wanted !== DEFAULT_STALE_AFTER) return this.wanted;
    return Math.max(this.wanted, PATIENCE * this.declaredGap, PATIENCE * this.steadyGap);
  }

  notePicture(time: number): void {
    const gap = time - this.lastAt;
    const [shorter, longer] = [Math.min(gap, this.lastGap), Math.max(gap, this.lastGap)];
    // One long gap is an outage, not a pace.
    this.steadyGap = longer <= STEADY_RATIO * shorter ? longer : Math.min(this.steadyGap, longer || 0);
    this.lastAt = time;
    this.lastGap = gap;
  }
}
