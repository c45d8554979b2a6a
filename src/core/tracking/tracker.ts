import { Alarm } from "../../base/alarm";
import { contains, type Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import type { Frame } from "../camera/frame";
import { SENSOR } from "../protocol/messages";
import { type Direction, directionOf } from "./direction";
import { Identities } from "./identities";
import { mergeNearby } from "./merge";
import type { SortOrder, TrackSettings } from "./settings";
import type { IdentifiedObject } from "./track";

export type TrackedObject = IdentifiedObject & Direction;

export interface TrackEvent {
  event: "appeared" | "lost";
  object: TrackedObject;
}

export interface TrackerOutput {
  onFrame(frame: Frame<TrackedObject>): void;
  onEvent(event: TrackEvent): void;
}

/** Lower comes first. */
const SORT_KEYS: Record<SortOrder, (object: TrackedObject, size: Size) => number> = {
  largest: ({ area }) => -area,
  centermost: ({ cx, cy }, { width, height }) => Math.hypot(cx - (width - 1) / 2, cy - (height - 1) / 2),
  leftmost: ({ cx }) => cx,
  rightmost: ({ cx }) => -cx,
  highest: ({ cy }) => cy,
  lowest: ({ cy }) => -cy,
  oldest: ({ id }) => id,
};

/** Turns a camera's frames into what one consumer wants: merged, filtered, identified, sorted and thinned out. */
export class Tracker {
  private readonly identities = new Identities();
  private readonly lossAlarm = new Alarm(() => this.reportLosses());
  private last: Frame = { frame: 0, time: 0, ...SENSOR, objects: [] };
  private hasSentObjects = false;
  private nextFrameDueAt = 0;

  constructor(
    public settings: TrackSettings,
    private readonly fieldOfView: number,
    private readonly output: TrackerOutput,
  ) {}

  push(frame: Frame): void {
    const now = performance.now();
    this.last = frame;
    this.reportLosses();
    const { objects, appeared } = this.identities.identify(this.select(frame.objects), frame, now);
    if (this.isDue(objects.length, now)) {
      this.hasSentObjects = objects.length > 0;
      this.output.onFrame({ ...frame, objects: this.arrange(objects.map((object) => this.locate(object))) });
    }
    for (const object of appeared) this.output.onEvent({ event: "appeared", object: this.locate(object) });
    this.reportLosses();
  }

  /** No more frames are coming for now: sends the empty frame if objects were in view. */
  clearView(): void {
    this.push({ ...this.last, frame: this.last.frame + 1, time: Date.now(), objects: [] });
  }

  close(): void {
    this.lossAlarm.clear();
  }

  private select(objects: readonly FrameObject[]): FrameObject[] {
    const { colors, merge, minArea, region } = this.settings;
    const wanted = colors.length === 0 ? objects : objects.filter(({ color }) => colors.includes(color));
    return mergeNearby(wanted, merge).filter(
      ({ area, cx, cy }) => area >= minArea && (!region || contains(region, cx, cy)),
    );
  }

  // Nodes downstream may change what they get, so nothing in it is shared with other trackers.
  private locate(object: IdentifiedObject): TrackedObject {
    const located = Object.assign({}, object, directionOf(object, this.last, this.fieldOfView));
    if (object.raw) located.raw = [...object.raw];
    if (object.line) located.line = { ...object.line };
    return located;
  }

  private arrange(objects: TrackedObject[]): TrackedObject[] {
    const { sort, limit } = this.settings;
    objects.sort((a, b) => SORT_KEYS[sort](a, this.last) - SORT_KEYS[sort](b, this.last) || a.id - b.id);
    return limit > 0 ? objects.slice(0, limit) : objects;
  }

  private isDue(objectCount: number, now: number): boolean {
    if (objectCount === 0) return this.hasSentObjects;
    const { maxRate } = this.settings;
    if (maxRate === 0) return true;
    const interval = 1000 / maxRate;
    if (now < this.nextFrameDueAt) return false;
    // Keeping to a grid makes the rate come out as asked, where "one interval after the last" would fall short.
    this.nextFrameDueAt = (now - this.nextFrameDueAt < interval ? this.nextFrameDueAt : now) + interval;
    return true;
  }

  private reportLosses(): void {
    const { lostAfter } = this.settings;
    const now = performance.now();
    for (const object of this.identities.forget(now - lostAfter)) {
      this.output.onEvent({ event: "lost", object: this.locate(object) });
    }
    const { missingSince } = this.identities;
    if (missingSince === undefined) this.lossAlarm.clear();
    else this.lossAlarm.set(missingSince + lostAfter - now);
  }
}
