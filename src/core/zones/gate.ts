import { between, distanceBetween, fractionsOf, type Point, scaled, shareAlong, sideOf } from "../../base/points";
import type { IdentifiedObject } from "../identity/track";
import type { Direction, Happening } from "./messages";
import { DROPOUT_MS, type Rule, type SeenFrame } from "./rule";
import { marginOf } from "./shape";

interface Position {
  at: Point;
  /** Pixels from the line, positive on its forward side. */
  offset: number;
}

interface Passer extends Position {
  object: IdentifiedObject;
  isBelievable: boolean;
  /** The side that it counts as being on. */
  isAhead: boolean;
  /** How far from the line it has been since it last counted: near enough to tremble, clear of it, or wholly away. */
  clearance: number;
  /** Set while it is over the line, and has not counted yet. */
  crossedAt?: number;
  /** Where it was just before it last changed sides. */
  approach?: Position & { time: number };
  missingSince?: number;
}

// Later, objects that pile up beyond the line would count again each time that they part.
const LATEST_PARTING_MS = 1000;
const [NEAR, CLEAR, AWAY] = [0, 1, 2];

function clearanceOf(offset: number, { width, height }: IdentifiedObject, frame: SeenFrame): number {
  if (Math.abs(offset) > Math.max(2 * marginOf(frame), Math.min(width, height) / 2)) return AWAY;
  return Math.abs(offset) > marginOf(frame) ? CLEAR : NEAR;
}

/** Who crosses a line between its ends. An object that stays close to it must stay across for `holdFor`. */
export class Gate implements Rule {
  readonly occupants = [];
  readonly hasNewcomer = false;
  /** By way. One is dropped when it has been unseen for over `DROPOUT_MS`. */
  private readonly passers = new Map<symbol, Passer>();
  /** Objects that have gone, and whose crossing is still to count. */
  private gone: Passer[] = [];

  constructor(
    private readonly points: readonly Point[],
    private readonly holdFor: number,
  ) {}

  get dueAt(): number {
    return Math.min(...this.all.map((passer) => this.dueAtOf(passer)));
  }

  see(frame: SeenFrame, time: number): void {
    const [from, to] = this.points.map((point) => scaled(point, frame)) as [Point, Point];
    const seen = new Map<Passer, readonly symbol[]>();
    for (const { object, ways, origin, isBelievable } of frame.bodies) {
      const at = scaled(fractionsOf(object, frame), frame);
      const offset = sideOf(at, from, to) / distanceBetween(from, to);
      // What parts from a clump that has just crossed has crossed with it.
      const approach = origin && this.passers.get(origin)?.approach;
      const start = approach && time - approach.time <= LATEST_PARTING_MS ? approach : { at, offset };
      const known = ways.map((way) => this.passers.get(way)).find((each) => each && !seen.has(each));
      const passer = known ?? { ...start, object, isBelievable, isAhead: start.offset > 0, clearance: NEAR };
      passer.clearance = Math.max(
        passer.clearance,
        ...[passer.offset, offset].map((each) => clearanceOf(each, object, frame)),
      );
      if (offset > 0 !== passer.offset > 0) {
        const share = shareAlong(between(passer.at, at, passer.offset / (passer.offset - offset)), from, to);
        const isBack = offset > 0 === passer.isAhead;
        passer.approach = known && { at: passer.at, offset: passer.offset, time };
        passer.crossedAt = !isBack && share >= 0 && share <= 1 ? time : undefined;
        if (passer.crossedAt === undefined) passer.isAhead = offset > 0;
      }
      seen.set(Object.assign(passer, { object, at, offset, isBelievable, missingSince: undefined }), ways);
      for (const way of ways) this.passers.set(way, passer);
    }
    for (const [way, passer] of this.passers) {
      if (!seen.has(passer)) passer.missingSince ??= time;
      const isGone = time - (passer.missingSince ?? time) > DROPOUT_MS;
      if (isGone) this.gone.push(passer);
      if (isGone || seen.get(passer)?.includes(way) === false) this.passers.delete(way);
    }
  }

  advance(time: number): Happening[] {
    const due = this.all.filter((passer) => this.dueAtOf(passer) <= time);
    for (const passer of due)
      Object.assign(passer, { isAhead: !passer.isAhead, clearance: NEAR, crossedAt: undefined });
    this.gone = this.gone.filter((passer) => Number.isFinite(this.dueAtOf(passer)));
    const directionOf = ({ isAhead }: Passer): Direction => (isAhead ? "forward" : "backward");
    return due.map((passer) => ({ event: "crossed", direction: directionOf(passer), object: passer.object }));
  }

  private get all(): Passer[] {
    return [...new Set([...this.gone, ...this.passers.values()])];
  }

  private dueAtOf({ crossedAt, clearance, isBelievable }: Passer): number {
    if (crossedAt === undefined || clearance === NEAR || !isBelievable) return Infinity;
    return clearance === AWAY ? crossedAt : crossedAt + this.holdFor;
  }
}
