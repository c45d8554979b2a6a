import { type Box, contains } from "../../base/geometry";
import { areTwins, likenessTo } from "./likeness";
import type { Grid, Sample } from "./samples";

/** The parts of a picture that are like one pixel. */
export interface Patches {
  /** How alike they had to be; see `likenessTo`. */
  lenience: number;
  /** The samples of those that reach into the region. */
  own: Sample[];
  all: Sample[][];
}

const LENIENCES = [0.35, 0.6, 1, 1.6, 2.5];
// An object that suddenly grows this many times, and along this much of the picture's edge, has run out into its
// background.
const LEAK_GROWTH = 3;
const LEAK_EDGE_SHARE = 0.05;

/** The connected patches that start from a pixel like the seed, each as far as it shades smoothly. */
function patchesLike(seed: Sample, { columns, samples }: Grid, lenience: number): Sample[][] {
  const [isLike, isShade] = [likenessTo(seed, Math.min(lenience, 1)), likenessTo(seed, lenience)];
  const isTaken = new Uint8Array(samples.length);
  const grow = (start: number): Sample[] => {
    const patch = [start];
    isTaken[start] = 1;
    for (const index of patch) {
      const column = index % columns;
      const beside = [column > 0 ? index - 1 : index, column < columns - 1 ? index + 1 : index];
      for (const next of [...beside, index - columns, index + columns]) {
        const sample = samples[next];
        if (!sample || isTaken[next] || !(isLike(sample) || (isShade(sample) && areTwins(sample, samples[index]!))))
          continue;
        isTaken[next] = 1;
        patch.push(next);
      }
    }
    return patch.map((index) => samples[index]!);
  };
  return samples.flatMap((sample, index) => (sample && !isTaken[index] && isLike(sample) ? [grow(index)] : []));
}

function shareOfEdge(patch: readonly Sample[], { columns, samples }: Grid): number {
  const members = new Set<Sample | undefined>(patch);
  const edge = samples.filter(
    (_, index) => index < columns || index >= samples.length - columns || (index + 1) % columns <= 1,
  );
  return edge.filter((sample) => members.has(sample)).length / edge.length;
}

/** The patches at the greatest lenience at which the object in `region` still stays apart from its background. */
export function findPatches(seed: Sample, grid: Grid, region: Box): Patches {
  let found: Patches | undefined;
  for (const lenience of LENIENCES) {
    const all = patchesLike(seed, grid, lenience);
    const own = all.filter((patch) => patch.some(({ x, y }) => contains(region, x, y))).flat();
    if (found && own.length > LEAK_GROWTH * found.own.length && shareOfEdge(own, grid) > LEAK_EDGE_SHARE) break;
    found = { lenience, own, all };
  }
  return found!;
}

/** The samples that look like all four of their neighbors. */
export function evenSamples({ columns, samples }: Grid): Sample[] {
  return samples.flatMap((sample, index) => {
    const neighbors = [index - 1, index + 1, index - columns, index + columns].map((next) => samples[next]);
    return sample && neighbors.every((neighbor) => neighbor && areTwins(sample, neighbor)) ? [sample] : [];
  });
}
