import { SURE_MATCH } from "../../vision/objects/match";
import type { FrameObject } from "../../vision/objects/object";
import { apart, type Center, type Velocity } from "./motion";

// In sizes of the object: how far it may plainly move from one frame to the next, and how much further each second.
// Higher lets more noise pass for movement, and lower waits longer before it believes a fast, small object.
const PLAIN_STEP = { sizes: 1.5, perSecond: 40, mostSizes: 30 };
// A step was foreseen if it ends this near to the prediction: in sizes, or as a share of the step.
const FORESEEN = { sizes: 0.8, share: 0.15 };
// So many foreseen steps in a row show that a jump was one object's flight, or that a speck is more than noise.
const PROOF = { jump: 2, speck: 3 };
// With so many seconds between pictures, nothing has a course to keep.
const TIME_LAPSE = 1;

/** Tells an object's own movement from an id that has passed from one speck or object to another. */
export class Way {
  /** Changes where the way breaks: what lies before that may have been another object. */
  key = Symbol();
  /** The key of the clump that it has parted from. */
  origin: symbol | undefined;
  /** How far its last step was from the prediction, or from the step before, in sizes. */
  strain = 0;
  private foreseenSteps = 0;
  private stepsToProve = 0;
  private hasStoodOut = false;
  private last: Velocity = { vx: 0, vy: 0 };

  /** `start` is where it was first seen, or landed after its last jump. */
  constructor(public start: Center) {}

  /** It has kept its course, and has matched surely or moved. A look-alike that lies still has done neither. */
  get isTrusted(): boolean {
    return this.hasStoodOut && this.foreseenSteps >= PROOF.speck;
  }

  get isSteady(): boolean {
    return this.foreseenSteps >= PROOF.jump;
  }

  isBelievable(isSpeck: boolean): boolean {
    return this.stepsToProve === 0 && (!isSpeck || this.foreseenSteps >= PROOF.speck);
  }

  step(from: FrameObject, to: FrameObject, predicted: Center, seconds: number): void {
    const { vx, vy } = this.last;
    const expected = this.stepsToProve > 0 ? { cx: from.cx + vx * seconds, cy: from.cy + vy * seconds } : predicted;
    const [length, miss, size] = [apart(from, to), apart(expected, to), Math.sqrt(Math.min(from.area, to.area))];
    this.last = { vx: (to.cx - from.cx) / (seconds || 1), vy: (to.cy - from.cy) / (seconds || 1) };
    this.strain = Math.max(length, 2 * miss) / size;
    if (seconds >= TIME_LAPSE) [this.foreseenSteps, this.stepsToProve] = [PROOF.speck, 0];
    else if (miss <= Math.max(FORESEEN.sizes * size, FORESEEN.share * length)) {
      this.foreseenSteps++;
      this.stepsToProve = Math.max(0, this.stepsToProve - 1);
    } else {
      const isRestart = this.isSteady && length > size && apart(this.start, to) < size / 2;
      if (this.stepsToProve > 0 || isRestart) this.key = Symbol();
      const isPlain =
        length <= size * Math.min(PLAIN_STEP.mostSizes, PLAIN_STEP.sizes + PLAIN_STEP.perSecond * seconds);
      [this.foreseenSteps, this.stepsToProve] = [0, isPlain || isRestart ? 0 : PROOF.jump];
      [this.hasStoodOut, this.start] = [false, length > size ? to : this.start];
    }
    this.hasStoodOut ||= (to.match ?? 0) >= SURE_MATCH || apart(this.start, to) >= size / 2;
  }
}
