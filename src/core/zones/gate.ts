import { touchesEdge } from "../../base/geometry";
import { between, distanceBetween, fractionsOf, type Point, scaled, shareAlong, sideOf } from "../../base/points";
import type { TrackedObject } from "../tracking/locate";
import type { Happening } from "./messages";
import { DROPOUT_MS, type Rule, type SeenFrame } from "./rule";
import { marginOf } from "./shape";
import { Stride } from "./stride";

interface Passer {
  object: TrackedObject;
  at: Point;
  stride: Stride;
  /** Pixels from the line, positive on its forward side. */
  offset: number;
  /** The side that it counts as being on. */
  isAhead: boolean;
  /** How far from the line it has been since it last counted: near enough to tremble, clear of it, or wholly away. */
  clearance: number;
  /** Set while it is over the line, and has not counted yet. */
  crossedAt?: number;
  missingSince?: number;
}

const [NEAR, CLEAR, AWAY] = [0, 1, 2];
const LARGEST_GROWTH = 2;
// In frames. An object that was followed for this long is believed to have leapt, however far.
const SETTLED_AGE = 3;

function clearanceOf(offset: number, { width, height }: TrackedObject, frame: SeenFrame): number {
  if (Math.abs(offset) > Math.max(2 * marginOf(frame), Math.min(width, height) / 2)) return AWAY;
  return Math.abs(offset) > marginOf(frame) ? CLEAR : NEAR;
}

/** Whether `object` is `last` after a leap too long for the tracker. On a belt, the next one comes from behind. */
function isLeap(last: TrackedObject, object: TrackedObject, frame: SeenFrame): boolean {
  const isOnward = last.vx * (object.cx - last.cx) + last.vy * (object.cy - last.cy) >= 0;
  const isAlike = Math.max(last.area, object.area) <= LARGEST_GROWTH * Math.min(last.area, object.area);
  return isOnward && isAlike && !touchesEdge(last, frame) && !touchesEdge(object, frame);
}

/** Who crosses a line between its ends. An object that stays close to it must stay across for `holdFor`. */
export class Gate implements Rule {
  readonly occupants = [];
  readonly hasNewcomer = false;
  /** By id. One is dropped when it has been unseen for over `DROPOUT_MS`. */
  private readonly passers = new Map<number, Passer>();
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
    const ids = new Set(frame.objects.map(({ id }) => id));
    this.followLeaps(frame, ids, time);
    for (const object of frame.objects) {
      const at = scaled(fractionsOf(object, frame), frame);
      const offset = sideOf(at, from, to) / distanceBetween(from, to);
      const passer: Passer = this.passers.get(object.id) ?? {
        object,
        at,
        stride: new Stride(object, time, marginOf(frame)),
        offset,
        isAhead: offset > 0,
        clearance: NEAR,
      };
      if (!passer.stride.stepTo(object, time))
        Object.assign(passer, { isAhead: passer.offset > 0, clearance: NEAR, crossedAt: undefined });
      passer.clearance = Math.max(
        passer.clearance,
        clearanceOf(passer.offset, object, frame),
        clearanceOf(offset, object, frame),
      );
      if (offset > 0 !== passer.offset > 0) {
        const share = shareAlong(between(passer.at, at, passer.offset / (passer.offset - offset)), from, to);
        const isBack = offset > 0 === passer.isAhead;
        passer.crossedAt = !isBack && share >= 0 && share <= 1 ? time : undefined;
        if (passer.crossedAt === undefined) passer.isAhead = offset > 0;
      }
      this.passers.set(object.id, Object.assign(passer, { object, at, offset, missingSince: undefined }));
    }
    for (const [id, passer] of this.passers) {
      if (!ids.has(id)) passer.missingSince ??= time;
      if (time - (passer.missingSince ?? time) <= DROPOUT_MS) continue;
      this.passers.delete(id);
      this.gone.push(passer);
    }
  }

  advance(time: number): Happening[] {
    const due = this.all.filter((passer) => this.dueAtOf(passer) <= time);
    for (const passer of due)
      Object.assign(passer, { isAhead: !passer.isAhead, clearance: NEAR, crossedAt: undefined });
    this.gone = this.gone.filter((passer) => Number.isFinite(this.dueAtOf(passer)));
    return due.map(({ object, isAhead }) => ({
      event: "crossed",
      direction: isAhead ? "forward" : "backward",
      object,
    }));
  }

  private get all(): Passer[] {
    return [...this.gone, ...this.passers.values()];
  }

  private dueAtOf({ crossedAt, clearance, stride }: Passer): number {
    if (crossedAt === undefined || clearance === NEAR || !stride.isSure) return Number.POSITIVE_INFINITY;
    return clearance === AWAY ? crossedAt : crossedAt + this.holdFor;
  }

  /** Only where one object of a color goes and one comes in the same frame, so that it is no guess which is which. */
  private followLeaps(frame: SeenFrame, ids: ReadonlySet<number>, time: number): void {
    const come = frame.objects.filter(({ id }) => !this.passers.has(id));
    const went = [...this.passers.values()].filter(
      ({ object, missingSince }) => missingSince === undefined && !ids.has(object.id),
    );
    for (const passer of went) {
      const { color, id } = passer.object;
      const [object, rival] = come.filter((other) => other.color === color);
      const isAlone = went.every((other) => other === passer || other.object.color !== color);
      if (!object || rival || !isAlone || !isLeap(passer.object, object, frame)) continue;
      this.passers.delete(id);
      this.passers.set(object.id, passer);
      if (passer.object.age >= SETTLED_AGE) passer.stride = new Stride(object, time, marginOf(frame));
    }
  }
}
