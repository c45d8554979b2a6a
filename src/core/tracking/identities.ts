import { type Box, gapBetween, type Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import { type IdentifiedObject, Track } from "./track";

export interface Identification {
  objects: IdentifiedObject[];
  appeared: IdentifiedObject[];
  /** The same as `objects`, but with each that has run into another on its own, where it is within their blob. */
  members(): IdentifiedObject[];
}

const MAX_TRACKS = 512;
// Two objects that stay one blob for longer have become one object.
const LONGEST_CROSSING_MS = 3000;
// A smaller or younger track inside a blob is a fragment that has rejoined it, not a second object.
const SMALLEST_CROSSING_SHARE = 0.2;
const YOUNGEST_CROSSING_AGE = 3;
// A blob with this share of its objects' areas has them side by side, so they cannot have passed each other.
const LEAST_IN_TOUCH = 0.9;
// A piece that stays apart for longer is an object of its own.
const LONGEST_SPLIT_MS = 1000;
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
const eldestOf = (tracks: readonly Track[]): Track => tracks.reduce((a, b) => (b.id < a.id ? b : a));

function isStillPiece({ parent, box, bornAt }: Track, time: number): boolean {
  if (!parent || parent.isMissing || time - bornAt > LONGEST_SPLIT_MS) return false;
  return gapBetween(box, parent.box) <= Math.max(box.width, box.height, parent.box.width, parent.box.height) / 2;
}

function isMostlyInside(box: Box, blob: Box): boolean {
  return gapBetween(box, blob) <= -Math.min(box.width, box.height) / 2;
}

/** Adds the objects that fit a track best. They are sorted by insertion, since this is the tracker's innermost loop. */
function addCandidates(
  pairs: Pair[],
  track: Track,
  objects: readonly FrameObject[],
  size: Size,
  time: number,
  worstAllowed: number,
): void {
  if (objects.length === 0) return;
  const handicap = track.isConfirmed || track.parent ? 0 : Math.hypot(size.width, size.height) / 20;
  const misfitOf = track.misfitAt(time, size);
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

/** Gives each object the id that it had in the frames before. */
export class Identities {
  private tracks: Track[] = [];
  private nextId = 1;

  /** `time` is in milliseconds, and never runs backward. A `weak` match may continue a track, and never starts one. */
  identify(found: readonly FrameObject[], size: Size, time: number, weak: readonly FrameObject[] = []): Identification {
    const continuing = weak.filter((object) => this.tracks.some((track) => track.expects(object, time)));
    const matches = this.match(found, continuing, size, time);
    const objects = [...found, ...continuing.filter((object) => matches.has(object))];
    const matched = new Set(matches.values());
    const unmatched = new Set(this.tracks.filter((track) => !track.isMissing && !matched.has(track)));
    const newborn = new Map<FrameObject, Track>();
    const wereConfirmed = new Set(this.tracks.filter((track) => track.isConfirmed));
    // Before any track moves on, since a piece lies where its whole object was expected.
    for (const object of objects) if (!matches.has(object)) newborn.set(object, this.begin(object, time, matched));
    const lenders = objects.map(
      (object) => newborn.get(object) ?? this.follow(matches.get(object)!, object, unmatched, time),
    );
    for (const track of unmatched) track.isMissing = true;
    for (const track of this.tracks) if (!isStillPiece(track, time)) track.parent = undefined;
    const appeared = lenders.filter((track) => track.isConfirmed && !wereConfirmed.has(track));
    // A speck that misses a frame is forgotten, so that scattered specks do not add up to an object.
    this.tracks = this.tracks.filter((track) => wereConfirmed.has(track) || !track.isMissing);
    return {
      objects: lenders.map((track) => track.identified),
      appeared: appeared.map((track) => track.identified),
      members: () => this.tracks.flatMap((track) => (track.isMissing ? [] : [track.onItsOwn])),
    };
  }

  /** Forgets all objects, as when the picture's size changes and pixels mean other places. Returns those that had appeared. */
  forgetAll(): IdentifiedObject[] {
    return this.tracks.splice(0).flatMap((track) => (track.isConfirmed ? [track.identified] : []));
  }

  /** When the longest-missing object was last seen; undefined if none is missing. */
  get missingSince(): number | undefined {
    const times = this.tracks.filter((track) => track.isMissing).map((track) => track.seenAt);
    return times.length > 0 ? Math.min(...times) : undefined;
  }

  /** Forgets the missing objects last seen at or before `time`, and the oldest beyond 512 tracks. Returns them. */
  forget(time: number): IdentifiedObject[] {
    const missing = this.tracks.filter((track) => track.isMissing).sort((a, b) => a.seenAt - b.seenAt);
    const excess = this.tracks.length - MAX_TRACKS;
    const lost = missing.filter((track, index) => track.seenAt <= time || index < excess);
    if (lost.length > 0) this.tracks = this.tracks.filter((track) => !lost.includes(track));
    return lost.map((track) => track.identified);
  }

  private begin(object: FrameObject, time: number, matched: ReadonlySet<Track>): Track {
    const track = new Track(this.nextId++, object, time);
    track.parent = [...matched].find(
      (whole) => whole.isConfirmed && whole.color === object.color && isMostlyInside(object, whole.expectedBox(time)),
    );
    this.tracks.push(track);
    return track;
  }

  /** The best-fitting pairs are made first, and known objects choose before specks. */
  private match(
    objects: readonly FrameObject[],
    weak: readonly FrameObject[],
    size: Size,
    time: number,
  ): Map<FrameObject, Track> {
    const matches = new Map<FrameObject, Track>();
    const taken = new Set<Track>();
    // Most objects are where they were expected. Pairing those first leaves few for the wide search.
    for (const worst of [CLOSE_FIT, Number.POSITIVE_INFINITY]) {
      const freeByColor = new Map<string, FrameObject[]>(objects.map(({ color }) => [color, []]));
      for (const object of objects) if (!matches.has(object)) freeByColor.get(object.color)?.push(object);
      const pairs: Pair[] = [];
      for (const track of this.tracks.filter((each) => !taken.has(each))) {
        const expected = weak.filter((object) => track.expects(object, time));
        const free = freeByColor.get(track.color) ?? [];
        addCandidates(pairs, track, expected.length > 0 ? [...free, ...expected] : free, size, time, worst);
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
        (other === track.parent || other.area >= SMALLEST_CROSSING_SHARE * track.area) &&
        isMostlyInside(other.expectedBox(time), object),
    );
    const eldest = eldestOf([track, ...inside]);
    const crossing = [track, ...inside].filter(
      (member) =>
        member.isConfirmed && member.age >= YOUNGEST_CROSSING_AGE && member.msSinceAlone(time) < LONGEST_CROSSING_MS,
    );
    const isCrossing = crossing.length > 1;
    const onlyTouch = object.area >= LEAST_IN_TOUCH * crossing.reduce((sum, member) => sum + member.area, 0);
    unmatched.add(track);
    for (const member of isCrossing ? crossing : [eldest]) {
      if (isCrossing) member.seeWithin(object, time, onlyTouch);
      else member.see(object, time);
      unmatched.delete(member);
    }
    return isCrossing ? eldestOf(crossing) : eldest;
  }
}
