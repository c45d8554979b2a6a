import { type Box, clamp, contains, gapBetween, type Range, round, type Size, touchesEdge } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { FrameObject } from "../../vision/objects/object";
import type { Flow } from "./flow";
import { apart, type Center, Motion, type Velocity } from "./motion";
import { Way } from "./way";

interface Identity extends Velocity {
  id: number;
  /** Frames in which it was seen. */
  age: number;
}

export type IdentifiedObject = FrameObject & Identity;
export type Seen = Size & { objects: readonly FrameObject[]; time: number };

// One frame's speck is not an object yet.
const CONFIRMED_AGE = 2;
/** In frames. An object that was followed for this long is believed through a crossing or a leap. */
export const SETTLED_AGE = 3;
// How far from its predicted place an object may turn up, in picture diagonals: at once, and more each second.
const BASE_REACH = 0.1;
const REACH_PER_SECOND = 0.6;

// In sizes of the object: a step that ends this far from where it was expected is checked against the flow.
const SURPRISE = 0.3;

// A weak match continues a track that was seen this lately, and is near in place and area. Looser follows an object
// through more blur, and hands its id to more look-alikes.
const WEAK = { ms: 200, sizes: 0.6, growth: 2 };

// The firmware's boxes change by 4 pixels from frame to frame.
const SIZE_NOISE = { pixels: 4, share: 0.15 };

/**
 * How much of a center's step along one axis is not movement. When an object splits, joins or is half hidden, its size
 * jumps; then the edge that went most as expected has moved with the object.
 */
function jumpOf(before: Range, after: Range, centerStep: number, expectedStep: number): number {
  const [first, last] = [after[0] - before[0], after[1] - before[1]];
  if (Math.abs(last - first) <= Math.max(SIZE_NOISE.pixels, SIZE_NOISE.share * (before[1] - before[0]))) return 0;
  return centerStep - (Math.abs(first - expectedStep) < Math.abs(last - expectedStep) ? first : last);
}

const growthOf = (a: FrameObject, b: FrameObject): number => Math.max(a.area / b.area, b.area / a.area);
const columnsOf = ({ x, width }: Box): Range => [x, x + width];
const rowsOf = ({ y, height }: Box): Range => [y, y + height];

/** Whether it is on its way out, over the picture's edge. */
function isLeaving({ x, y, width, height }: Box, { vx, vy }: Velocity, frame: Size): boolean {
  const isLevel = Math.abs(vx) > Math.abs(vy);
  const [start, length, limit, speed] = isLevel ? [x, width, frame.width, vx] : [y, height, frame.height, vy];
  return speed > 0 ? start + length >= limit : speed < 0 && start <= 0;
}

/** One object, followed from frame to frame. */
export class Track {
  age = 1;
  /** When it was last seen, alone or as part of a crossing. */
  seenAt: number;
  /** A frame has come without it since. */
  isMissing = false;
  /** The track that it broke off from, for as long as it may be only a piece of that object. */
  parent: Track | undefined;
  /** As last seen on its own, and when that was. */
  alone: FrameObject;
  aloneAt: number;
  readonly way: Way;
  private readonly motion: Motion;
  /** Its middle, while it shares a blob. */
  private within: Center | undefined;
  private course = { vx: 0, vy: 0 };
  /** The flow at its place, which is slow to look up. */
  private drift: { time: number; velocity: Velocity | undefined } | undefined;

  /** `blob` is what was last seen, and in a crossing holds others too. */
  constructor(
    readonly id: number,
    public blob: FrameObject,
    readonly bornAt: number,
    private readonly flow: Flow,
  ) {
    this.motion = new Motion(blob, bornAt);
    this.way = new Way(blob);
    this.alone = blob;
    this.aloneAt = this.seenAt = bornAt;
  }

  get color(): string {
    return this.blob.color;
  }

  get isConfirmed(): boolean {
    return this.age >= CONFIRMED_AGE && !this.parent;
  }

  get identity(): Identity {
    return { id: this.id, age: this.age, vx: round(this.motion.vx, 1), vy: round(this.motion.vy, 1) };
  }

  get identified(): IdentifiedObject {
    // Several times as fast as a spread, and this runs for every object of every frame.
    return Object.assign({}, this.blob, this.identity);
  }

  /** As `identified`, but within a blob that it shares, with its own box. */
  get onItsOwn(): IdentifiedObject {
    const { identified, alone, within } = this;
    return within
      ? { ...identified, ...alone, x: alone.x + within.cx - alone.cx, y: alone.y + within.cy - alone.cy, ...within }
      : identified;
  }

  /** Whether an object is just where this one should be, and of its size. */
  expects(object: FrameObject, time: number): boolean {
    const { alone } = this;
    if (object.color !== this.color || time - this.seenAt > WEAK.ms || !this.way.isTrusted) return false;
    const reach = WEAK.sizes * Math.max(alone.width, alone.height, object.width, object.height);
    return growthOf(alone, object) <= WEAK.growth && apart(object, this.predict(time)) <= reach;
  }

  /** Whether it may have leapt there. What turns up behind it is the next on a belt, or a video that starts again. */
  mayLeapTo(object: FrameObject, frame: Size): boolean {
    const { alone, way } = this;
    const onward =
      (alone.cx - way.start.cx) * (object.cx - alone.cx) + (alone.cy - way.start.cy) * (object.cy - alone.cy);
    const isOnward = onward >= 0 || apart(alone, way.start) < Math.sqrt(alone.area) / 2;
    const isAlike = growthOf(alone, object) <= WEAK.growth;
    return this.age >= SETTLED_AGE && isOnward && isAlike && !touchesEdge(alone, frame) && !touchesEdge(object, frame);
  }

  expectedBox(time: number): Box {
    const { cx, cy } = this.predict(time);
    const { x, y, width, height } = this.alone;
    return { x: x + cx - this.alone.cx, y: y + cy - this.alone.cy, width, height };
  }

  /** Tells how badly an object of a frame fits, in pixels: Infinity if it cannot be this one, or is worse than `worst`. */
  misfitIn(frame: Seen): (object: FrameObject, worst: number) => number {
    const { time } = frame;
    const diagonal = Math.hypot(frame.width, frame.height);
    const [{ alone }, [likely, other]] = [this, this.guessesAt(time)];
    const leaves = isLeaving(alone, this.motion, frame);
    const leeway = diagonal * (BASE_REACH + (REACH_PER_SECOND * (time - this.seenAt)) / 1000);
    const [side, spread, { cx }] = [Math.sqrt(alone.area), apart(likely, other), likely];
    // Known objects choose before specks.
    const handicap = this.isConfirmed || this.parent ? 0 : diagonal / 20;
    const isThere = (object: FrameObject): boolean =>
      object.color === alone.color && contains(object, likely.cx, likely.cy);
    return (object, worst) => {
      // Nearly all objects are far off, and this tells it quickly.
      if (Math.abs(object.cx - cx) >= worst + spread) return Infinity;
      const distance = Math.min(apart(object, likely), apart(object, other));
      if (distance >= worst || distance > leeway + Math.max(alone.width, alone.height, object.width, object.height))
        return Infinity;
      // On a belt, the next one comes in as this one goes.
      if (leaves && gapBetween(alone, object) > 0) return Infinity;
      // While something lies where it was expected, what lies behind it on a belt is the next in the row.
      if (this.leapsBack(object, distance, time) && frame.objects.some((each) => each !== object && isThere(each)))
        return Infinity;
      // Size counts too, so that a speck that lies nearer does not take a ball's id.
      return distance + 2 * Math.abs(Math.sqrt(object.area) - side) + handicap;
    };
  }

  see(object: FrameObject, time: number): void {
    const { alone, motion } = this;
    const expected = least(this.guessesAt(time), (guess) => apart(guess, object))!;
    if (this.leapsBack(object, apart(expected, object), time)) this.way.key = Symbol();
    motion.shift(
      jumpOf(columnsOf(alone), columnsOf(object), object.cx - alone.cx, expected.cx - alone.cx),
      jumpOf(rowsOf(alone), rowsOf(object), object.cy - alone.cy, expected.cy - alone.cy),
    );
    motion.observe(object, time);
    this.course = { vx: motion.vx, vy: motion.vy };
    this.way.step(this.within ? { ...alone, ...this.within } : alone, object, expected, (time - this.seenAt) / 1000);
    this.within = undefined;
    this.alone = object;
    this.aloneAt = time;
    this.note(object, time);
  }

  /**
   * It is somewhere inside `blob`, with another of its color. If one hides the other, it goes on as it went, as far as the
   * blob allows. If they only touch, as when they collide or jam, it keeps its place beside the other.
   */
  seeWithin(blob: FrameObject, time: number, onlyTouches: boolean): void {
    const { alone, within, blob: before, course } = this;
    const seconds = (time - this.aloneAt) / 1000;
    const guess =
      onlyTouches && within
        ? { cx: within.cx + blob.cx - before.cx, cy: within.cy + blob.cy - before.cy }
        : { cx: alone.cx + course.vx * seconds, cy: alone.cy + course.vy * seconds };
    const inside = (center: number, offset: number, length: number, blobStart: number, blobLength: number): number => {
      const last = blobStart + blobLength - length;
      return offset + clamp(center - offset, Math.min(blobStart, last), Math.max(blobStart, last));
    };
    this.within = {
      cx: inside(guess.cx, alone.cx - alone.x, alone.width, blob.x, blob.width),
      cy: inside(guess.cy, alone.cy - alone.y, alone.height, blob.y, blob.height),
    };
    this.motion.observe(this.within, time);
    this.note(blob, time);
  }

  /** Until it has kept a course of its own, it is expected to go with the flow. */
  private predict(time: number): Center {
    return this.motion.predict(time, this.way.isSteady ? undefined : this.driftAt(time));
  }

  /** It may also go on as it went, against the others. */
  private guessesAt(time: number): [Center, Center] {
    return [this.predict(time), this.age > 1 ? this.motion.predict(time) : this.predict(time)];
  }

  /** Whether a step that ends `miss` pixels from where it was expected is a surprise, and goes well against the flow. */
  private leapsBack({ cx, cy, area }: FrameObject, miss: number, time: number): boolean {
    const surprise = SURPRISE * Math.sqrt(Math.max(area, this.alone.area));
    const drift = miss > surprise && this.driftAt(time);
    const last = this.within ?? this.alone;
    return !!drift && drift.vx * (last.cx - cx) + drift.vy * (last.cy - cy) > surprise * Math.hypot(drift.vx, drift.vy);
  }

  private driftAt(time: number): Velocity | undefined {
    if (this.drift?.time !== time) this.drift = { time, velocity: this.flow.at(this.alone) };
    return this.drift.velocity;
  }

  private note(blob: FrameObject, time: number): void {
    this.blob = blob;
    this.seenAt = time;
    this.isMissing = false;
    this.age++;
  }
}
