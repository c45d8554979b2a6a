export interface Center {
  cx: number;
  cy: number;
}

/** Pixels a second. */
export interface Velocity {
  vx: number;
  vy: number;
}

export const apart = (a: Center, b: Center): number => Math.sqrt((a.cx - b.cx) ** 2 + (a.cy - b.cy) ** 2);

interface Sample extends Center {
  time: number;
}

const WINDOW_MS = 200;
const MAX_SAMPLES = 16;
// Frames that follow each other this closely were held up on their way, and only the last one tells of now.
const BURST_GAP_MS = 6;
// A replay at high speed is one endless burst.
const LONGEST_BURST_MS = 100;
// A frame that comes this many times later than the one before it did may be the first of a burst.
const LATE_RATIO = 2;
// A guess at where an unseen object went gets worse with time: after this long it stays put.
const LONGEST_COAST_MS = 1000;

function slopeOf(samples: readonly Sample[], axis: keyof Center): number {
  const start = samples[0]!;
  const meanTime = samples.reduce((sum, { time }) => sum + time - start.time, 0) / samples.length;
  let covariance = 0;
  let variance = 0;
  for (const sample of samples) {
    const offset = sample.time - start.time - meanTime;
    covariance += offset * (sample[axis] - start[axis]);
    variance += offset * offset;
  }
  return (1000 * covariance) / variance;
}

/** One object's position and velocity. The velocity is a least-squares fit, which evens out the firmware's 4-pixel steps. */
export class Motion implements Velocity {
  vx = 0;
  vy = 0;
  private readonly samples: Sample[];
  /** When the first frame of the newest sample's burst came, and how long after the sample before. */
  private arrival: { time: number; gap: number };

  constructor({ cx, cy }: Center, time: number) {
    this.samples = [{ cx, cy, time }];
    this.arrival = { time, gap: Infinity };
  }

  predict(time: number, { vx, vy }: Velocity = this): Center {
    const last = this.samples.at(-1)!;
    const seconds = Math.min(time - last.time, LONGEST_COAST_MS) / 1000;
    return { cx: last.cx + vx * seconds, cy: last.cy + vy * seconds };
  }

  observe({ cx, cy }: Center, time: number): void {
    const { samples, arrival } = this;
    const gap = time - samples.at(-1)!.time;
    if (gap < BURST_GAP_MS && time - arrival.time < LONGEST_BURST_MS) {
      samples[samples.length - 1] = { cx, cy, time };
      arrival.gap = 0;
      return;
    }
    // A sample that a burst may yet replace is left out of the fit until the next one.
    const isDoubtful = gap > LATE_RATIO * arrival.gap;
    if (isDoubtful) this.fit();
    samples.push({ cx, cy, time });
    this.arrival = { time, gap };
    if (!isDoubtful) this.fit();
  }

  /** Moves its past, for a center that has jumped because the object's outline changed. */
  shift(dx: number, dy: number): void {
    for (const sample of this.samples) {
      sample.cx += dx;
      sample.cy += dy;
    }
  }

  private fit(): void {
    const { samples } = this;
    const { time } = samples.at(-1)!;
    // An old sample stays until the newer ones span enough time, as they do not right after a gap.
    const isSpare = (): boolean => time - samples[0]!.time > WINDOW_MS && time - samples[1]!.time >= WINDOW_MS / 2;
    while (samples.length > MAX_SAMPLES || isSpare()) samples.shift();
    if (time - samples[0]!.time < BURST_GAP_MS) return;
    this.vx = slopeOf(samples, "cx");
    this.vy = slopeOf(samples, "cy");
  }
}
