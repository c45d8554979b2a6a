export interface Point {
  cx: number;
  cy: number;
}

interface Sample extends Point {
  time: number;
}

const WINDOW_MS = 200;
const MAX_SAMPLES = 16;
// Frames that a network delivers in one burst carry almost the same time, which says nothing about speed.
const SHORTEST_SPAN_MS = 8;
// A guess at where an unseen object went gets worse with time: after this long it stays put.
const LONGEST_COAST_MS = 1000;

/** One object's position and velocity. The velocity is a least-squares fit, which evens out the firmware's 4-pixel steps. */
export class Motion {
  /** Pixels a second. */
  vx = 0;
  vy = 0;
  private samples: Sample[];

  constructor({ cx, cy }: Point, time: number) {
    this.samples = [{ cx, cy, time }];
  }

  predict(time: number): Point {
    const last = this.samples.at(-1)!;
    const seconds = Math.min(time - last.time, LONGEST_COAST_MS) / 1000;
    return { cx: last.cx + this.vx * seconds, cy: last.cy + this.vy * seconds };
  }

  observe({ cx, cy }: Point, time: number): void {
    const { samples } = this;
    samples.push({ cx, cy, time });
    while (samples.length > MAX_SAMPLES || (samples.length > 2 && time - samples[0]!.time > WINDOW_MS)) samples.shift();
    if (time - samples[0]!.time < SHORTEST_SPAN_MS) return;
    this.vx = this.slope("cx");
    this.vy = this.slope("cy");
  }

  /** Moves it to a guessed place, and keeps its velocity. */
  place({ cx, cy }: Point, time: number): void {
    this.samples = [{ cx, cy, time }];
  }

  private slope(axis: keyof Point): number {
    const { samples } = this;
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
}
