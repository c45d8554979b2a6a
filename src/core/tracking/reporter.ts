import { Alarm } from "../../base/alarm";
import type { Frame, FrameContext } from "../camera/frame";
import type { Optics } from "./locate";
import { emptyFrame, Lookout, type TrackEvent, type TrackedFrame } from "./lookout";
import { Pacer } from "./pacer";
import { countsOf, filterOf } from "./select";
import type { TrackSettings } from "./settings";

interface ReporterOutput {
  onFrame(frame: TrackedFrame): void;
  onEvent?(event: TrackEvent): void;
  /** How many objects pass the filters, for every frame. */
  onCount?(count: number): void;
}

/** A lookout with a clock: it paces the frames, and tells of a loss also when no frame comes. */
export class Reporter extends Lookout {
  private readonly pacer = new Pacer();
  private readonly lossAlarm = new Alarm(() => this.tell(this.losses(performance.now()), performance.now()));

  constructor(
    settings: TrackSettings,
    optics: Optics,
    private readonly output: ReporterOutput,
  ) {
    super(settings, optics);
  }

  push(frame: Frame, context: FrameContext): void {
    const { count, events, toFrame } = this.see({ frame, context });
    this.output.onCount?.(count);
    this.pacer.offer(count, context.seenAt, this.settings.maxRate, () => this.output.onFrame(toFrame()));
    this.tell(events, context.seenAt);
  }

  /** No more frames are coming for now: sends the empty frame if objects were in view. */
  clearView(): void {
    const { frame, context } = this.last;
    const nothing = { ...context, weak: [], identities: undefined, seenAt: performance.now() };
    this.push(emptyFrame({ ...frame, frame: frame.frame + 1 }), nothing);
  }

  /** For a consumer that may have missed it. */
  sendEmptyFrame(camera: Pick<FrameContext, "colors" | "markers">): void {
    this.output.onFrame({ ...emptyFrame(this.last.frame), counts: countsOf([], this.settings.colors, camera) });
  }

  /** The next frame may be a long way off, so objects that no longer pass are taken back at once. */
  changeSettings(settings: TrackSettings): void {
    const { last, settings: before } = this;
    this.settings = settings;
    if (settings.merge === before.merge && this.objects.every(filterOf(last, settings))) return;
    this.pacer.hurry();
    this.push(last.frame, last.context);
  }

  close(): void {
    this.lossAlarm.clear();
    this.pacer.close();
  }

  private tell(events: readonly TrackEvent[], time: number): void {
    for (const event of events) this.output.onEvent?.(event);
    const { nextLossAt } = this;
    if (nextLossAt === undefined) this.lossAlarm.clear();
    else this.lossAlarm.set(nextLossAt - time);
  }
}
