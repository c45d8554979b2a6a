import { areaOf, type Box, gapBetween, scaled, sharedArea, touchesEdge, union, wholeOf } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Traits } from "../color/look";
import { STEP_COUNT } from "../color/step-table";
import { type ScanOptions, scan } from "../scanner/blob-scanner";
import type { Component } from "../scanner/component";
import type { Layer } from "../scanner/runs";
import type { StepMap } from "../scanner/step-map";
import { type Surface, surfaceOf } from "./surface";

/** A connected patch at one step of tolerance. Those of the next step hold it, so that they form a tree. */
interface Patch {
  component: Component;
  box: Box;
  step: number;
  /** Its area as a share of the patch that it grows into, and the largest that it grew from as a share of it. */
  steadiness: number;
  core: number;
  /** 1 for its color's largest patch at this step, and its share of them all. */
  rank: number;
  share: number;
}

/** What may be an object: a patch, near patches joined, or a part of a clump. */
export interface Candidate extends Patch, Surface, Required<Omit<Traits, "rim" | "narrowing">> {
  kind: "patch" | "joined" | "part";
}

export interface Search extends ScanOptions {
  slots: readonly number[];
  /** Spares the others their measuring. */
  isWanted(component: Component, box: Box): boolean;
  partsOf(layer: Layer, candidate: Candidate): Component[];
}

// A gap that a stripe, a seam or a wire leaves: in pixels, and as a share of the object's size.
export const WIDEST_GAP = { pixels: 2, share: 0.2 };
// For each step: the largest patches that others are joined to, and how many to each.
const MOST_JOINED = { patches: 8, neighbors: 2 };

// A patch that holds this share of one at the next step stands for both.
const SAME_PATCH = 0.92;
// Splitting is slow, and is not tried on what melts into its background. At each wider step a clump must stand out more.
const CLUMP = { contrast: 0.4, perStep: 0.1 };

const NOWHERE = { x: 0, y: 0, width: 1, height: 0 };

export const mayBeClump = ({ step, contrast }: Candidate): boolean => contrast > CLUMP.contrast + CLUMP.perStep * step;

export const areNear = (larger: Box, area: number, other: Box): boolean =>
  gapBetween(larger, other) <= WIDEST_GAP.pixels + WIDEST_GAP.share * Math.sqrt(area);

function patchesOf(components: readonly Component[], step: number, tighter: readonly Patch[]): Patch[] {
  const [counts, totals]: [number[], number[]] = [[], []];
  for (const { slot, area } of components) totals[slot] = (totals[slot] ?? 0) + area;
  const patches = components.map((component): Patch => {
    const rank = (counts[component.slot] ?? 0) + 1;
    counts[component.slot] = rank;
    const share = component.area / totals[component.slot]!;
    return { component, box: component.box, step, steadiness: Number.NaN, core: 0, rank, share };
  });
  for (const inner of tighter) {
    const outer = patches.findLast((patch) => patch.component.mayHold(inner.component));
    if (!outer) continue;
    inner.steadiness = inner.component.area / outer.component.area;
    outer.core = Math.max(outer.core, inner.steadiness);
  }
  return patches;
}

function joinedOf(patches: readonly Patch[]): Patch[] {
  return patches.slice(0, MOST_JOINED.patches).flatMap((patch, rank) => {
    const joined = [patch];
    for (let next = rank + 1; next < patches.length && joined.length <= MOST_JOINED.neighbors; next++) {
      const [whole, other] = [joined.at(-1)!, patches[next]!];
      const isInside = sharedArea(whole.box, other.box) === areaOf(other.box);
      const isOfKind = other.component.slot === patch.component.slot;
      if (!isOfKind || isInside || !areNear(whole.box, whole.component.area, other.box)) continue;
      const component = whole.component.with(other.component);
      const [share, core] = [whole.share + other.share, patch.component.area / component.area];
      joined.push({ ...whole, component, box: component.box, share, core });
    }
    return joined.slice(1);
  });
}

function measured(map: StepMap, patch: Patch, kind: Candidate["kind"]): Candidate | undefined {
  const [{ component, box, step }, { picture }] = [patch, map];
  const surface = surfaceOf(map, box, component.slot, step, kind === "part");
  const [size, place] = [Math.sqrt(component.area) / picture.width, scaled(box, 1 / picture.width, 4)];
  // Several times as fast as spreads, and this runs hundreds of times a frame.
  return (
    surface && Object.assign(surface, patch, component.shape, { kind, size, place, isCut: touchesEdge(box, picture) })
  );
}

export function* candidatesIn(map: StepMap, search: Search): Work<Candidate[]> {
  // From the widest step down, since each lies within the patches of the next.
  const [scans, steps]: [Component[][], Patch[][]] = [[], []];
  for (let step = STEP_COUNT - 1, window = wholeOf(map.picture); step >= 0; step--) {
    scans[step] = yield* scan(map.layer(search.slots, step), { ...search, window });
    window = scans[step]!.map(({ box }) => box).reduce(union, scans[step]![0]?.box ?? NOWHERE);
  }
  for (const [step, found] of scans.entries()) steps.push(patchesOf(found, step, steps.at(-1) ?? []));
  const candidates: Candidate[] = [];
  const add = (patch: Patch, kind: Candidate["kind"]): Candidate | undefined => {
    const candidate = search.isWanted(patch.component, patch.box) ? measured(map, patch, kind) : undefined;
    if (candidate) candidates.push(candidate);
    return candidate;
  };
  for (const [step, patches] of steps.entries()) {
    const layer = map.layer(search.slots, step);
    for (const patch of joinedOf(patches)) add(patch, "joined");
    for (const patch of patches) {
      const whole = patch.core < SAME_PATCH ? add(patch, "patch") : undefined;
      const parts = whole ? search.partsOf(layer, whole) : [];
      if (parts.length === 0) continue;
      for (const component of parts)
        add({ ...patch, component, box: component.box, core: component.area / patch.component.area }, "part");
      yield;
    }
    yield;
  }
  return candidates;
}
