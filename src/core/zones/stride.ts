import type { TrackedObject } from "../tracking/locate";

// In sizes of the object: how far it may plainly have moved from one frame to the next, and how much further each second.
// Higher lets more noise pass for movement, and lower waits longer before it believes a fast, small object.
const PLAIN_STEP = { sizes: 1.5, perSecond: 40, mostSizes: 30 };
// A step goes on from the one before if it ends this near to where that one points: in sizes, or as a share of the step.
const FORESEEN = { sizes: 1, share: 0.15 };
// After a leap, so many foreseen steps show that it was one object's flight.
const PROOF = 2;
// Noise makes specks, and now and then several near each other. So a speck must keep its course for this many steps,
// unless pictures are so many seconds apart that nothing has a course.
const SPECK = { steps: 3, seconds: 1 };

/** Tells an object's own movement from an id that has passed from one speck or object to another. */
export class Stride {
  private doubt = 0;
  private steadySteps = -1;
  private velocity = { x: 0, y: 0 };

  constructor(
    private object: TrackedObject,
    private time: number,
    /** In pixels. */
    private readonly largestSpeck: number,
  ) {}

  /** All of its way so far is believable. */
  get isSure(): boolean {
    const isSpeck = Math.sqrt(this.object.area) < this.largestSpeck;
    return this.doubt === 0 && (!isSpeck || this.steadySteps >= SPECK.steps);
  }

  /** Returns false if the leap before this step has turned out to be none of this object's. */
  stepTo(object: TrackedObject, time: number): boolean {
    const seconds = Math.max(time - this.time, 1) / 1000;
    const [x, y] = [object.cx - this.object.cx, object.cy - this.object.cy];
    const length = Math.hypot(x, y);
    const size = Math.sqrt(Math.min(object.area, this.object.area));
    const miss = Math.hypot(x - this.velocity.x * seconds, y - this.velocity.y * seconds);
    const isForeseen = miss <= Math.max(FORESEEN.sizes * size, FORESEEN.share * length);
    const isPlain = length <= size * Math.min(PLAIN_STEP.mostSizes, PLAIN_STEP.sizes + PLAIN_STEP.perSecond * seconds);
    const holds = this.doubt === 0 || isForeseen;
    this.steadySteps = seconds >= SPECK.seconds ? SPECK.steps : isForeseen ? this.steadySteps + 1 : 0;
    this.doubt = isForeseen ? Math.max(0, this.doubt - 1) : isPlain ? 0 : PROOF;
    Object.assign(this, { object, time, velocity: { x: x / seconds, y: y / seconds } });
    return holds;
  }
}
