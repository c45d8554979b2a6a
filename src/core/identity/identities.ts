import { type Box, gapBetween, type Size } from "../../base/geometry";
import { least } from "../../base/statistics";
import { mergeNearby } from "../../vision/objects/merge";
import type { FrameObject, Measure } from "../../vision/objects/object";
import { Flow } from "./flow";
import { type IdentifiedObject, SETTLED_AGE, Track } from "./track";

type Seen = Size & { objects: readonly FrameObject[] };

interface Circumstances {
  measure: Measure;
  weak?: readonly FrameObject[];
  /** In milliseconds. */
  seenAt: number;
}

/** What makes one object, in place and in time. */
export interface Sameness {
  merge?: number;
  lostAfter: number;
}

export const USUAL_LOST_AFTER = 500;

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
// A crowd of one color would otherwise make over 100,000 pairs to sort in every frame.
const MOST_CANDIDATES = 8;
// In pixels. It changes only the speed.
const CLOSE_FIT = 12;

interface Pair {
  track: Track;
  object: FrameObject;
  misfit: number;
}

const bestFirst = (a: Pair, b: Pair): number => a.misfit - b.misfit;
const eldestOf = (tracks: readonly Track[]): Track => least(tracks, ({ id }) => id)!;

function isStillPiece({ parent, alone: box, bornAt }: Track, time: number): boolean {
  if (!parent || parent.isMissing || time - bornAt > LONGEST_SPLIT_MS) return false;
  return gapBetween(box, parent.alone) <= Math.max(box.width, box.height, parent.alone.width, parent.alone.height) / 2;
}

function isMostlyInside(box: Box, blob: Box): boolean {
  return gapBetween(box, blob) <= -Math.min(box.width, box.height) / 2;
}

/** Adds the objects that fit a track best. They are sorted by insertion, since this is the tracker's innermost loop. */
function addCandidates(
  pairs: Pair[],
  track: Track,
  objects: readonly FrameObject[],
  frame: Seen,
  time: number,
  worstAllowed: number,
): void {
  if (objects.length === 0) return;
  const handicap = track.isConfirmed || track.parent ? 0 : Math.hypot(frame.width, frame.height) / 20;
  const misfitOf = track.misfitAt(time, frame, frame.objects);
  const first = pairs.length;
  const last = first + MOST_CANDIDATES - 1;
  let worst = worstAllowed;
  for (const object of objects) {
    const misfit = misfitOf(object, worst) + handicap;
    if (misfit >= worst) continue;
    let place = Math.min(pairs.length, last);
    for (; place > first && pairs[place - 1]!.misfit > misfit; place--) pairs[place] = pairs[place - 1]!;
    pairs[place] = { track, object, misfit };
    if (pairs.length > last) worst = pairs[last]!.misfit;
  }
}

/** Where one object of a color goes and one comes, too far off for its id, the new one goes on the old one's way. */
function followLeaps(gone: readonly Track[], come: readonly Track[], frame: Size): void {
  for (const track of gone) {
    const [[next, rival], [, other]] = [come, gone].map((all) => all.filter(({ color }) => color === track.color)) as [
      Track[],
      Track[],
    ];
    if (next && !rival && !other && track.age >= SETTLED_AGE && track.mayLeapTo(next.blob, frame))
      next.way.key = track.way.key;
  }
}

/** Gives each object the id that it had in the frames before. A camera has one, which all its nodes share. */
export class Identities {
  /** One for each object of the last frame. */
  shown: Track[] = [];
  private tracks: Track[] = [];
  private nextId = 1;
  private last: Seen & { time: number } = { width: 0, height: 0, objects: [], time: 0 };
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
  see(
    frame: Seen,
    given: Circumstances,
    sameness: Sameness = { lostAfter: USUAL_LOST_AFTER },
    lender?: Identities,
  ): void {
    const { last } = this;
    const { width, height } = frame;
    const time = Math.max(given.seenAt, last.time);
    const [found, weak] = [frame.objects, given.weak ?? []].map((all) =>
      mergeNearby(all, given.measure, sameness.merge),
    ) as [FrameObject[], FrameObject[]];
    if (width !== last.width || height !== last.height) this.tracks = [];
    this.forget(time - sameness.lostAfter);
    this.last = { width, height, objects: found, time };
    this.flow.see(last.objects, found, (time - last.time) / 1000);

    const continuing = weak.filter((object) => this.tracks.some((track) => track.expects(object, time)));
    const matches = this.match(found, continuing, frame, time);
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
  peek(frame: Seen, measure: Measure): IdentifiedObject[] {
    const objects = mergeNearby(frame.objects, measure);
    const matches = this.match(objects, [], frame, this.last.time);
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

  /** The best-fitting pairs are made first, and known objects choose before specks. */
  private match(
    objects: readonly FrameObject[],
    weak: readonly FrameObject[],
    { width, height }: Size,
    time: number,
  ): Map<FrameObject, Track> {
    const matches = new Map<FrameObject, Track>();
    const [taken, frame] = [new Set<Track>(), { width, height, objects }];
    // Most objects are where they were expected. Pairing those first leaves few for the wide search.
    for (const worst of [CLOSE_FIT, Number.POSITIVE_INFINITY]) {
      const freeByColor = new Map<string, FrameObject[]>(objects.map(({ color }) => [color, []]));
      for (const object of objects) if (!matches.has(object)) freeByColor.get(object.color)?.push(object);
      const pairs: Pair[] = [];
      for (const track of this.tracks.filter((each) => !taken.has(each))) {
        const expected = weak.filter((object) => track.expects(object, time));
        const free = freeByColor.get(track.color) ?? [];
        addCandidates(pairs, track, expected.length > 0 ? [...free, ...expected] : free, frame, time, worst);
      }
      for (const { track, object } of pairs.sort(bestFirst)) {
        if (taken.has(track) || matches.has(object)) continue;
        matches.set(object, track);
        taken.add(track);
      }
    }
    return matches;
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
    const eldest = eldestOf([track, ...inside]);
    const crossing = [track, ...inside].filter(
      (member) => member.isConfirmed && member.age >= SETTLED_AGE && time - member.aloneAt < LONGEST_CROSSING_MS,
    );
    const isCrossing = crossing.length > 1;
    const onlyTouch = object.area >= LEAST_IN_TOUCH * crossing.reduce((sum, member) => sum + member.alone.area, 0);
    unmatched.add(track);
    for (const member of isCrossing ? crossing : [eldest]) {
      if (isCrossing) member.seeWithin(object, time, onlyTouch);
      else member.see(object, time);
      unmatched.delete(member);
    }
    return isCrossing ? eldestOf(crossing) : eldest;
  }
}
