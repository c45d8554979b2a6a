import { Alarm } from "../../base/alarm";
import type { Size } from "../../base/geometry";
import { type Renames, renamed } from "../../vision/color/names";
import { type Frame, type FrameContext, type Moment, PACKET_FRAMING } from "../camera/frame";
import { SENSOR } from "../protocol/messages";
import { Identities } from "./identities";
import { locate, type Optics, type TrackedObject } from "./locate";
import { Pacer } from "./pacer";
import { Ranking } from "./ranking";
import { countsOf, select, selectWeak } from "./select";
import type { TrackSettings } from "./settings";
import type { IdentifiedObject } from "./track";

export interface TrackEvent {
  event: "appeared" | "lost";
  object: TrackedObject;
}

export interface TrackedFrame extends Frame<TrackedObject> {
  /** By color, before `limit`. */
  counts: Record<string, number>;
}

export interface TrackerOutput {
  onFrame(frame: TrackedFrame): void;
  onEvent?(event: TrackEvent): void;
  /** How many objects pass the filters, for every frame. */
  onCount?(count: number): void;
}

export function emptyFrame(
  { frame, width, height }: Size & { frame: number } = { frame: 0, ...SENSOR },
): Frame<TrackedObject> {
  return { frame, time: Date.now(), width, height, objects: [] };
}

/**
 * Turns a camera's frames into what one consumer wants, by a row of steps: select, identify, rank, pace and locate.
 * The steps go by the frames' times. Only what must happen between frames needs the clock, and that is here.
 */
export class Tracker {
  private readonly identities = new Identities();
  private readonly ranking = new Ranking();
  private readonly pacer = new Pacer();
  private readonly lossAlarm = new Alarm(() => this.reportLosses(performance.now()));
  private last: Moment = { frame: emptyFrame(), context: { ...PACKET_FRAMING, seenAt: 0, colors: [] } };

  constructor(
    public settings: TrackSettings,
    private readonly optics: Optics,
    private readonly output: TrackerOutput,
  ) {}

  push(frame: Frame, context: FrameContext): void {
    const { settings } = this;
    // Two sources decode side by side, so the later picture can come first.
    const seenAt = Math.max(context.seenAt, this.last.context.seenAt);
    const isResized = frame.width !== this.last.frame.width || frame.height !== this.last.frame.height;
    if (isResized) this.report("lost", this.identities.forgetAll());
    this.reportLosses(seenAt);
    this.last = { frame, context: { ...context, seenAt } };
    const [found, weak] = [select(frame, context, settings), selectWeak(frame, context, settings)];
    const { objects, appeared } = this.identities.identify(found, frame, seenAt, weak);
    const arranged = this.ranking.arrange(objects, frame, settings);
    this.output.onCount?.(objects.length);
    this.pacer.offer(objects.length, seenAt, settings.maxRate, () =>
      this.output.onFrame({
        ...frame,
        objects: arranged.map(this.locate),
        counts: countsOf(objects, settings.colors, context),
      }),
    );
    this.report("appeared", appeared);
    this.reportLosses(seenAt);
  }

  /** No more frames are coming for now: sends the empty frame if objects were in view. */
  clearView(): void {
    const { frame, context } = this.last;
    this.push(emptyFrame({ ...frame, frame: frame.frame + 1 }), { ...context, weak: [], seenAt: performance.now() });
  }

  /** For a consumer that may have missed it. */
  sendEmptyFrame(camera: Pick<FrameContext, "colors" | "markers">): void {
    this.output.onFrame({ ...emptyFrame(this.last.frame), counts: countsOf([], this.settings.colors, camera) });
  }

  /** The next frame may be a long way off, so objects that no longer pass are taken back at once. */
  changeSettings(settings: TrackSettings): void {
    const { frame, context } = this.last;
    const passing = (): string[] =>
      [select, selectWeak].flatMap((step) => step(frame, context, this.settings).map((each) => JSON.stringify(each)));
    const before = passing();
    this.settings = settings;
    const after = new Set(passing());
    if (before.every((object) => after.has(object))) return;
    this.pacer.hurry();
    this.push(frame, context);
  }

  renameColors(renames: Renames): void {
    this.settings.colors = renamed(this.settings.colors, renames);
  }

  close(): void {
    this.lossAlarm.clear();
    this.pacer.close();
  }

  private readonly locate = (object: IdentifiedObject): TrackedObject => locate(object, this.last, this.optics);

  private report(event: TrackEvent["event"], objects: readonly IdentifiedObject[]): void {
    for (const object of objects) this.output.onEvent?.({ event, object: this.locate(object) });
  }

  private reportLosses(time: number): void {
    const { lostAfter } = this.settings;
    this.report("lost", this.identities.forget(time - lostAfter));
    const { missingSince } = this.identities;
    if (missingSince === undefined) this.lossAlarm.clear();
    else this.lossAlarm.set(missingSince + lostAfter - time);
  }
}
