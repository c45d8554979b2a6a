import { Alarm } from "../../base/alarm";
import type { Frame, FrameContext, Moment } from "../camera/frame";
import { PACKET_FRAMING } from "../camera/frame";
import { SENSOR } from "../protocol/messages";
import { arrange } from "./arrange";
import { Identities } from "./identities";
import type { Optics, TrackedObject } from "./locate";
import { locate } from "./locate";
import { Pacer } from "./pacer";
import { select } from "./select";
import type { TrackSettings } from "./settings";
import type { IdentifiedObject } from "./track";

export interface TrackEvent {
  event: "appeared" | "lost";
  object: TrackedObject;
}

export interface TrackerOutput {
  onFrame(frame: Frame<TrackedObject>): void;
  onEvent(event: TrackEvent): void;
}

const NOTHING_YET: Moment = {
  frame: { frame: 0, time: 0, ...SENSOR, objects: [] },
  context: { ...PACKET_FRAMING, seenAt: 0, colors: [] },
};

/**
 * Turns a camera's frames into what one consumer wants, by a row of steps: select, identify, pace, locate and arrange.
 * The steps go by the frames' times. Only what must happen between frames needs the clock, and that is here.
 */
export class Tracker {
  private readonly identities = new Identities();
  private readonly pacer = new Pacer();
  private readonly lossAlarm = new Alarm(() => this.reportLosses(performance.now()));
  private last = NOTHING_YET;

  constructor(
    public settings: TrackSettings,
    private readonly optics: Optics,
    private readonly output: TrackerOutput,
  ) {}

  push(frame: Frame, context: FrameContext): void {
    const { settings } = this;
    const { seenAt } = context;
    this.reportLosses(seenAt);
    this.last = { frame, context };
    const { objects, appeared } = this.identities.identify(select(frame.objects, context, settings), frame, seenAt);
    if (this.pacer.admits(objects.length, seenAt, settings.maxRate)) {
      this.output.onFrame({ ...frame, objects: arrange(objects, frame, settings).map(this.locate) });
    }
    this.report("appeared", appeared);
    this.reportLosses(seenAt);
  }

  /** No more frames are coming for now: sends the empty frame if objects were in view. */
  clearView(): void {
    const { frame, context } = this.last;
    this.push(
      { ...frame, frame: frame.frame + 1, time: Date.now(), objects: [] },
      { ...context, seenAt: performance.now() },
    );
  }

  close(): void {
    this.lossAlarm.clear();
  }

  private readonly locate = (object: IdentifiedObject): TrackedObject => locate(object, this.last, this.optics);

  private report(event: TrackEvent["event"], objects: readonly IdentifiedObject[]): void {
    for (const object of objects) this.output.onEvent({ event, object: this.locate(object) });
  }

  private reportLosses(time: number): void {
    const { lostAfter } = this.settings;
    this.report("lost", this.identities.forget(time - lostAfter));
    const { missingSince } = this.identities;
    if (missingSince === undefined) this.lossAlarm.clear();
    else this.lossAlarm.set(missingSince + lostAfter - time);
  }
}
