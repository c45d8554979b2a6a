import type { FrameObject } from "../../vision/objects/object";
import type { Seen, Track } from "./track";

// A crowd of one color would otherwise make over 100,000 pairs to sort in every frame.
const MOST_CANDIDATES = 8;
// In pixels. It changes only the speed.
const CLOSE_FIT = 12;

type Pair = { track: Track; object: FrameObject; misfit: number };

/** Which track each object continues. The best-fitting pairs are made first. */
export function pairUp(tracks: readonly Track[], frame: Seen, weak: FrameObject[] = []): Map<FrameObject, Track> {
  const matches = new Map<FrameObject, Track>();
  const waiting = new Set(tracks);
  // Most objects are where they were expected. Pairing those first leaves few for the wide search.
  for (const limit of [CLOSE_FIT, Infinity]) {
    const freeByColor = new Map<string, FrameObject[]>(frame.objects.map(({ color }) => [color, []]));
    for (const object of frame.objects) if (!matches.has(object)) freeByColor.get(object.color)?.push(object);
    const pairs: Pair[] = [];
    for (const track of waiting) {
      const free = freeByColor.get(track.color) ?? [];
      const expected = weak.filter((object) => track.expects(object, frame.time));
      if (free.length + expected.length === 0) continue;
      const misfitOf = track.misfitIn(frame);
      // Sorted by insertion, since this is the tracker's innermost loop.
      const [first, last] = [pairs.length, pairs.length + MOST_CANDIDATES - 1];
      let worst = limit;
      for (const object of expected.length > 0 ? [...free, ...expected] : free) {
        const misfit = misfitOf(object, worst);
        if (misfit >= worst) continue;
        let place = Math.min(pairs.length, last);
        for (; place > first && pairs[place - 1]!.misfit > misfit; place--) pairs[place] = pairs[place - 1]!;
        pairs[place] = { track, object, misfit };
        if (pairs.length > last) worst = pairs[last]!.misfit;
      }
    }
    for (const { track, object } of pairs.sort((a, b) => a.misfit - b.misfit))
      if (!matches.has(object) && waiting.delete(track)) matches.set(object, track);
  }
  return matches;
}
