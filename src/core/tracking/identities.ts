import { type Box, gapBetween, type Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import { type IdentifiedObject, Track } from "./track";

export interface Identification {
  objects: IdentifiedObject[];
  appeared: IdentifiedObject[];
}

const MAX_TRACKS = 512;
// Two objects that stay one blob for longer have become one object.
const LONGEST_CROSSING_MS = 3000;
// A smaller or younger track inside a blob is a fragment that has rejoined it, not a second object.
const SMALLEST_CROSSING_SHARE = 0.2;
const YOUNGEST_CROSSING_AGE = 3;

function isMostlyInside(box: Box, blob: Box): boolean {
  return gapBetween(box, blob) <= -Math.min(box.width, box.height) / 2;
}

/** Gives each object the id that it had in the frames before. */
export class Identities {
  private tracks: Track[] = [];
  private nextId = 1;

  /** `time` is in milliseconds, and never runs backward. */
  identify(objects: readonly FrameObject[], size: Size, time: number): Identification {
    const matches = this.match(objects, Math.hypot(size.width, size.height), time);
    const matched = new Set(matches.values());
    const unmatched = new Set(this.tracks.filter((track) => !matched.has(track)));
    const appeared: IdentifiedObject[] = [];
    const identified = objects.map((object) => {
      const known = matches.get(object);
      if (!known) return this.begin(object, time).identified;
      const wasConfirmed = known.isConfirmed;
      const track = this.follow(known, object, unmatched, time);
      if (!wasConfirmed && known.isConfirmed) appeared.push(known.identified);
      return track.identified;
    });
    for (const track of unmatched) track.isMissing = true;
    // A speck that misses a frame is forgotten, so that scattered specks do not add up to an object.
    this.tracks = this.tracks.filter((track) => track.isConfirmed || !track.isMissing);
    return { objects: identified, appeared };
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

  private begin(object: FrameObject, time: number): Track {
    const track = new Track(this.nextId++, object, time);
    this.tracks.push(track);
    return track;
  }

  /** The best-fitting pairs are made first, and known objects choose before specks. */
  private match(objects: readonly FrameObject[], diagonal: number, time: number): Map<FrameObject, Track> {
    const pairs: { track: Track; object: FrameObject; misfit: number }[] = [];
    for (const track of this.tracks) {
      const handicap = track.isConfirmed ? 0 : diagonal / 20;
      const { color } = track;
      const misfitOf = track.misfitAt(time, diagonal);
      for (const object of objects) {
        if (object.color !== color) continue;
        const misfit = misfitOf(object) + handicap;
        if (Number.isFinite(misfit)) pairs.push({ track, object, misfit });
      }
    }
    const matches = new Map<FrameObject, Track>();
    const taken = new Set<Track>();
    for (const { track, object } of pairs.sort((a, b) => a.misfit - b.misfit)) {
      if (taken.has(track) || matches.has(object)) continue;
      matches.set(object, track);
      taken.add(track);
    }
    return matches;
  }

  /** Updates a track and those that cross it in this object. Returns the one that lends the object its id. */
  private follow(track: Track, object: FrameObject, unmatched: Set<Track>, time: number): Track {
    const crossing = [...unmatched].filter(
      (other) =>
        other.color === object.color &&
        !other.isMissing &&
        Math.min(other.age, track.age) >= YOUNGEST_CROSSING_AGE &&
        other.area >= SMALLEST_CROSSING_SHARE * track.area &&
        other.msSinceAlone(time) < LONGEST_CROSSING_MS &&
        isMostlyInside(other.expectedBox(time), object),
    );
    if (crossing.length === 0) {
      track.see(object, time);
      return track;
    }
    const group = [track, ...crossing];
    for (const member of group) {
      member.seeWithin(object, time);
      unmatched.delete(member);
    }
    return group.reduce((oldest, member) => (member.id < oldest.id ? member : oldest));
  }
}
