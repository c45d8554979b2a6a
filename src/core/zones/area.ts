import { round } from "../../base/geometry";
import { distanceOutside, fractionsOf, type Point, scaled } from "../../base/points";
import type { IdentifiedObject } from "../identity/track";
import type { Happening } from "./messages";
import { DROPOUT_MS, type Rule, type SeenFrame } from "./rule";
import { marginOf } from "./shape";

/** One object's stay. */
interface Visit {
  object: IdentifiedObject;
  since: number;
  seenAt: number;
  hasEntered: boolean;
  /** Set while it is outside or unseen. */
  absence?: { since: number; until: number };
}

// A frame has at most 256 objects, and with a long holdFor flickering ones would pile up.
const MOST_VISITS = 1024;

/** Who is in a polygon. An object enters when its center has been inside for `holdFor`. */
export class Area implements Rule {
  private isRepeated = false;
  private visits: Visit[] = [];

  constructor(
    private readonly points: readonly Point[],
    private readonly holdFor: number,
  ) {}

  get occupants(): IdentifiedObject[] {
    return this.visits.flatMap(({ hasEntered, object }) => (hasEntered ? [object] : []));
  }

  get hasNewcomer(): boolean {
    return this.visits.some(({ hasEntered, absence }) => !hasEntered && !absence);
  }

  get dueAt(): number {
    return Math.min(...this.visits.map((visit) => this.dueAtOf(visit)));
  }

  see(frame: SeenFrame, time: number): void {
    this.isRepeated = frame.isRepeated ?? this.isRepeated;
    const polygon = this.points.map((point) => scaled(point, frame));
    const ids = new Set(frame.bodies.map(({ object }) => object.id));
    const byId = new Map(this.visits.map((visit) => [visit.object.id, visit]));
    for (const { object } of frame.bodies) {
      const outside = distanceOutside(scaled(fractionsOf(object, frame), frame), polygon);
      const visit = byId.get(object.id);
      if (!visit) {
        if (outside === 0 && this.visits.length < MOST_VISITS)
          this.visits.push({ object, since: time, seenAt: time, hasEntered: false });
        continue;
      }
      Object.assign(visit, { object, seenAt: time });
      // Leaving takes a margin, so that an object which trembles on the border stays.
      if (outside <= (visit.hasEntered ? marginOf(frame) : 0)) visit.absence = undefined;
      else visit.absence ??= { since: time, until: visit.hasEntered ? time + this.holdFor : time };
    }
    for (const visit of this.visits.filter(({ object }) => !ids.has(object.id))) {
      const patience = visit.hasEntered ? Math.max(this.holdFor, DROPOUT_MS) : Math.min(this.holdFor / 2, DROPOUT_MS);
      visit.absence ??= { since: time, until: time + patience };
    }
  }

  advance(time: number): Happening[] {
    const due = this.visits.filter((visit) => this.dueAtOf(visit) <= time);
    this.visits = this.visits.filter((visit) => !(visit.absence && due.includes(visit)));
    return due.flatMap((visit): Happening[] => {
      const { object, absence, hasEntered, since } = visit;
      if (absence)
        return hasEntered ? [{ event: "left", object, seconds: round((absence.since - since) / 1000, 2) }] : [];
      visit.hasEntered = true;
      return [{ event: "entered", object }];
    });
  }

  private dueAtOf({ absence, hasEntered, since, seenAt }: Visit): number {
    if (absence) return absence.until;
    const isWaiting = !hasEntered && (!this.isRepeated || seenAt >= since + this.holdFor);
    return isWaiting ? since + this.holdFor : Infinity;
  }
}
