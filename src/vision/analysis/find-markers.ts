import { round, union } from "../../base/geometry";
import { distanceBetween, type Point, sideOf } from "../../base/points";
import type { Color } from "../color/color";
import type { Marker } from "../color/markers";
import { resolveNames } from "../color/names";
import { SURE_MATCH } from "../objects/match";
import type { FrameObject } from "../objects/object";
import { largestFirst } from "./analysis";

/** What a picture holds, with the objects that match too poorly to count alone. */
export interface Finds {
  objects: FrameObject[];
  weak?: FrameObject[];
}

/** Patches that may be one marker, in its order. */
interface Fit {
  marker: Marker;
  patches: FrameObject[];
  /** Lower is likelier. */
  misfit: number;
}

// Two patches belong together within so many of their sizes, and so many times each other's area. Looser finds paler
// and more blurred markers, and makes false ones where markers stand close.
const NEIGHBORS = { sizes: 2, areas: 4 };
// What unequal areas, a poor match, and the wrong way round count beside the distance.
const COSTS = { area: 0.3, match: 0.5, mirrored: 0.5 };
// One patch must match this well. Lower finds markers in worse light, and makes some out of the background.
const LEAST_MATCH = 0.35;
// Bounds the work in a crowd of specks: the largest patches of each color, and the nearest of them to each.
const MOST = { patches: 64, neighbors: 3 };

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
const worstMatchOf = ({ patches }: Fit): number => Math.min(...patches.map(({ match = 1 }) => match));
const middleOf = ({ cx, cy }: FrameObject): Point => [cx, cy];

/** Infinity if they are too far apart or too unlike. */
function misfitBetween(a: FrameObject, b: FrameObject): number {
  const sizes = (2 * distanceBetween(middleOf(a), middleOf(b))) / (Math.sqrt(a.area) + Math.sqrt(b.area));
  const areas = Math.max(a.area / b.area, b.area / a.area);
  return sizes <= NEIGHBORS.sizes && areas <= NEIGHBORS.areas ? sizes + COSTS.area * Math.log(areas) : Infinity;
}

/** In a row, the patches follow their order. Side by side in front of the rear one, they run from left to right. */
function misfitOf(patches: readonly FrameObject[]): number {
  const steps = patches
    .slice(1)
    .map((patch, index) => Math.min(2 * NEIGHBORS.sizes, misfitBetween(patches[index]!, patch)));
  const doubt = patches.reduce((sum, { match = 1 }) => sum + 1 - match, 0) / patches.length;
  const [rear, left, right] = [patches[0]!, patches[1]!, patches.at(-1)!].map(middleOf) as [Point, Point, Point];
  // 0 for a row, and below 0 the wrong way round.
  const spread = sideOf(left, rear, right) / (distanceBetween(rear, left) * distanceBetween(rear, right) || 1);
  return meanOf(steps) + COSTS.match * doubt + COSTS.mirrored * Math.max(0, -spread);
}

function fitsOf(marker: Marker, [rears = [], ...others]: readonly FrameObject[][]): Fit[] {
  let groups = rears.map((rear) => [rear]);
  for (const candidates of others) {
    groups = groups.flatMap((group) =>
      candidates
        .map((patch) => ({ patch, misfit: Math.min(...group.map((member) => misfitBetween(member, patch))) }))
        .filter(({ patch, misfit }) => Number.isFinite(misfit) && !group.includes(patch))
        .sort((a, b) => a.misfit - b.misfit)
        .slice(0, MOST.neighbors)
        .map(({ patch }) => [...group, patch]),
    );
  }
  return groups.map((patches) => ({ marker, patches, misfit: misfitOf(patches) }));
}

function objectOf({ marker, patches }: Fit): FrameObject {
  const [rear, ...others] = patches as [FrameObject, ...FrameObject[]];
  const [frontX, frontY] = [meanOf(others.map(({ cx }) => cx)), meanOf(others.map(({ cy }) => cy))];
  const matches = patches.flatMap(({ match }) => match ?? []);
  return {
    color: marker.name,
    slot: rear.slot,
    ...others.reduce(union, rear),
    cx: round((rear.cx + frontX) / 2, 2),
    cy: round((rear.cy + frontY) / 2, 2),
    area: patches.reduce((sum, { area }) => sum + area, 0),
    heading: headingOf(frontX - rear.cx, rear.cy - frontY),
    ...(matches.length > 0 && { match: round(meanOf(matches), 3) }),
  };
}

/** From 0 up to 360 degrees, from the first axis toward the second. */
export const headingOf = (along: number, across: number): number =>
  (Math.round((Math.atan2(across, along) * 1800) / Math.PI + 3600) % 3600) / 10;

/** Puts markers in place of their patches, the best fits first. A weak patch may complete one, but not make one alone. */
export function withMarkers<T extends Finds>(finds: T, markers: readonly Marker[], colors: readonly Color[]): T {
  if (markers.length === 0) return finds;
  const { objects, weak = [] } = finds;
  const patchesOf = (color: string): FrameObject[] =>
    [...objects, ...weak]
      .filter((each) => each.color === color && each.heading === undefined && !each.line)
      .slice(0, MOST.patches);
  const fits = markers
    .flatMap((marker) => fitsOf(marker, resolveNames(marker.colors, colors).map(patchesOf)))
    .filter(({ patches }) => patches.some((patch) => objects.includes(patch) && (patch.match ?? 1) >= LEAST_MATCH))
    // A marker of three would otherwise lose two of its patches to a marker of two.
    .sort((a, b) => b.patches.length - a.patches.length || a.misfit - b.misfit);
  const apart: Fit[] = [];
  for (const fit of fits)
    if (!apart.some(({ patches }) => patches.some((patch) => fit.patches.includes(patch)))) apart.push(fit);
  // A name mostly stands for one robot, so a doubtful second one is likelier another marker, with a color misread.
  const isEcho = (fit: Fit): boolean =>
    worstMatchOf(fit) < SURE_MATCH &&
    apart.some((other) => other.marker === fit.marker && worstMatchOf(other) > worstMatchOf(fit));
  const kept = apart.filter((fit) => !isEcho(fit));
  const [found, used] = [kept.map(objectOf), new Set(kept.flatMap(({ patches }) => patches))];
  const isFree = (object: FrameObject): boolean => !used.has(object);
  return { ...finds, objects: [...found, ...objects.filter(isFree)].sort(largestFirst), weak: weak.filter(isFree) };
}
