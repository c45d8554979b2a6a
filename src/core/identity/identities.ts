import { type Box, gapBetween, type Size } from "../../base/geometry";
import { least } from "../../base/statistics";
import { mergeNearby } from "../../vision/objects/merge";
import type { FrameObject, Measure } from "../../vision/objects/object";
import { Flow } from "./flow";
import { pairUp } from "./pairing";
import { type IdentifiedObject, SETTLED_AGE, type Seen, Track } from "./track";

/** `seenAt` is in milliseconds. */
type Circumstances = { measure: Measure; weak?: readonly FrameObject[]; seenAt: number };

/** What makes one object, in place and in time. */
interface Sameness {
  merge?: number;
  lostAfter: number;
}

export const USUAL_LOST_AFTER = 500;
const USUAL_SAMENESS: Sameness = { lostAfter: USUAL_LOST_AFTER };

export const MAX_TRACKS = 512;
// Two objects that stay one blob for longer have become one object.
const LONGEST_CROSSING_MS = 3000;
// A smaller track inside a blob is a fragment that has rejoined it, not a second object.
const SMALLEST_CROSSING_SHARE = 0.2;
// A blob with this share of its objects' areas has them side by side, so they cannot have passed each other.
const LEAST_IN_TOUCH = 0.9;
// A piece that stays apart for longer is an object of its own.
const LONGEST_SPLIT_MS = 1000;
// A taught object that comes out of a blob of this many times its area was in a clump, and is no mere fragment.
const CLUMP_GROWTH = 1.3;

const eldestOf = (tracks: readonly Track[]): Track => least(tracks, ({ id }) => id)!;

function isStillPiece({ parent, alone: box, bornAt }: Track, time: number): boolean {
  if (!parent || parent.isMissing || time - bornAt > LONGEST_SPLIT_MS) return false;
  return gapBetween(box, parent.alone) <= Math.max(box.width, box.height, parent.alone.width, parent.alone.height) / 2;
}

function isMostlyInside(box: Box, blob: Box): boolean {
  return gapBetween(box, blob) <= -Math.min(box.width, box.height) / 2;
}

/** Where one object of a color goes and one comes, too far off for its id, the new one goes on the old one's way. */
function followLeaps(gone: readonly Track[], come: readonly Track[], frame: Size): void {
  for (const track of gone) {
    const isOfKind = ({ color }: Track): boolean => color === track.color;
    const [next, rival] = come.filter(isOfKind);
    if (next && !rival && gone.filter(isOfKind).length === 1 && track.mayLeapTo(next.blob, frame))
      next.way.key = track.way.key;
  }
}

/** Gives each object the id that it had in the frames before. A camera has one, which all its nodes share. */
export class Identities {
  /** One for each object of the last frame. */
  shown: Track[] = [];
  private tracks: Track[] = [];
  private nextId = 1;
  private last: Seen = { width: 0, height: 0, objects: [], time: 0 };
  private readonly flow = new Flow();
  private readonly borrowed = new WeakSet<Track>();

  /** Also those that have run into another, and share its blob. */
  get visible(): Track[] {
    return this.tracks.filter((track) => !track.isMissing);
  }

  /**
   * A weak match may continue a track, and never starts one. With a `lender`, new objects take the ids that they have
   * there, so that a node which has its own idea of sameness still agrees with the others.
   */
  see(frame: Omit<Seen, "time">, given: Circumstances, sameness = USUAL_SAMENESS, lender?: Identities): void {
    const { last } = this;
    const { width, height } = frame;
    const time = Math.max(given.seenAt, last.time);
    const found = mergeNearby(frame.objects, given.measure, sameness.merge);
    const weak = mergeNearby(given.weak ?? [], given.measure, sameness.merge);
    if (width !== last.width || height !== last.height) this.tracks = [];
    this.forget(time - sameness.lostAfter);
    this.last = { width, height, objects: found, time };
    this.flow.see(last.objects, found, (time - last.time) / 1000);

    const continuing = weak.filter((object) => this.tracks.some((track) => track.expects(object, time)));
    const matches = pairUp(this.tracks, this.last, continuing);
    const objects = [...found, ...continuing.filter((object) => matches.has(object))];
    const matched = new Set(matches.values());
    const unmatched = new Set(this.visible.filter((track) => !matched.has(track)));
    const wereConfirmed = new Set(this.tracks.filter((track) => track.isConfirmed));
    const newborn = new Map<FrameObject, Track>();
    // Before any track moves on, since a piece lies where its whole object was expected.
    for (const object of objects)
      if (!matches.has(object)) newborn.set(object, this.begin(object, time, matched, lender));
    this.shown = objects.map(
      (object) => newborn.get(object) ?? this.follow(matches.get(object)!, object, unmatched, time),
    );
    followLeaps([...unmatched], [...newborn.values()], frame);
    for (const track of unmatched) track.isMissing = true;
    for (const track of this.tracks) if (!isStillPiece(track, time)) track.parent = undefined;
    // A speck that misses a frame is forgotten, so that scattered specks do not add up to an object.
    this.tracks = this.tracks.filter((track) => wereConfirmed.has(track) || !track.isMissing);
  }

  /** The ids that objects would get, with no change to any track. One that is new has the id 0. */
  peek(frame: Omit<Seen, "time">, measure: Measure): IdentifiedObject[] {
    const objects = mergeNearby(frame.objects, measure);
    const matches = pairUp(this.tracks, { ...frame, objects, time: this.last.time });
    return objects.map((object) => ({
      ...object,
      ...(matches.get(object)?.identity ?? { id: 0, age: 0, vx: 0, vy: 0 }),
    }));
  }

  /** The missing objects that were last seen by `time`, and the oldest beyond the bound. */
  private forget(time: number): void {
    const missing = this.tracks.filter((track) => track.isMissing).sort((a, b) => a.seenAt - b.seenAt);
    const excess = this.tracks.length - MAX_TRACKS;
    const lost = new Set(missing.filter((track, index) => track.seenAt <= time || index < excess));
    if (lost.size > 0) this.tracks = this.tracks.filter((track) => !lost.has(track));
  }

  private begin(object: FrameObject, time: number, matched: ReadonlySet<Track>, lender?: Identities): Track {
    const isAt = (box: Box, { color }: Track): boolean => color === object.color && isMostlyInside(object, box);
    const lent = lender?.shown.find((other) => !this.borrowed.has(other) && isAt(other.blob, other));
    if (lent) this.borrowed.add(lent);
    const track = new Track(lent?.id ?? (lender ?? this).nextId++, object, time, this.flow);
    track.parent = [...matched].find((whole) => whole.isConfirmed && isAt(whole.expectedBox(time), whole));
    if (track.parent && object.match !== undefined && track.parent.alone.area > CLUMP_GROWTH * object.area)
      track.way.origin = track.parent.way.key;
    this.tracks.push(track);
    return track;
  }

  /** Updates a track and those that cross it in this object. Returns the one that lends the object its id. */
  private follow(track: Track, object: FrameObject, unmatched: Set<Track>, time: number): Track {
    if (unmatched.size === 0) {
      track.see(object, time);
      return track;
    }
    const inside = [...unmatched].filter(
      (other) =>
        other.color === object.color &&
        (other === track.parent || other.alone.area >= SMALLEST_CROSSING_SHARE * track.alone.area) &&
        isMostlyInside(other.expectedBox(time), object),
    );
    const crossing = [track, ...inside].filter(
      (member) => member.isConfirmed && member.age >= SETTLED_AGE && time - member.aloneAt < LONGEST_CROSSING_MS,
    );
    const followed = crossing.length > 1 ? crossing : [eldestOf([track, ...inside])];
    const onlyTouch = object.area >= LEAST_IN_TOUCH * crossing.reduce((sum, member) => sum + member.alone.area, 0);
    unmatched.add(track);
    for (const member of followed) {
      if (followed.length > 1) member.seeWithin(object, time, onlyTouch);
      else member.see(object, time);
      unmatched.delete(member);
    }
    return eldestOf(followed);
  }
}
