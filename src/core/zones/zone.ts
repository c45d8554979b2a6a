import { Alarm } from "../../base/alarm";
import type { Color } from "../../vision/color/color";
import { type Renames, renamed } from "../../vision/color/names";
import { type Camera, type CameraStatus, DEMO_SOURCE, NO_SOURCE } from "../camera/camera";
import type { Frame, FrameContext } from "../camera/frame";
import { locate, type Optics } from "../tracking/locate";
import { countsOf } from "../tracking/select";
import { Certainty } from "./certainty";
import type { AreaState, ZoneEvent, ZoneState, ZoneView } from "./messages";
import { Observer } from "./observer";
import type { ZoneSettings } from "./settings";
import { Tally } from "./tally";

const TOO_FAST =
  "Objects move too far from one picture to the next to be counted surely. Slow them down, get more pictures a second, or lower the picture's width.";

interface ZoneOutput {
  onState(state: ZoneState): void;
  onEvent(event: ZoneEvent): void;
  /** `view.isTooFast` has changed. */
  onPace(): void;
}

/** An area or a line on a running camera, which it keeps tracking. It gives the rule its frames and its clock. */
export class Zone {
  /** What has really crossed. The demo scene's crossings are counted apart, and shown only while it runs. */
  readonly tally = new Tally();
  private readonly demoTally = new Tally();
  private isDemo: boolean;
  private observer: Observer;
  /** Only an area must tell an empty view from a blind camera. */
  private readonly certainty: Certainty | undefined;
  private readonly alarm = new Alarm(() => this.advance());
  private readonly release: () => void;
  private colors: readonly Color[];
  private time = 0;
  private told: ZoneState | undefined;

  constructor(
    private readonly camera: Camera,
    private readonly settings: ZoneSettings,
    private readonly optics: Optics,
    private readonly output: ZoneOutput,
  ) {
    this.observer = new Observer(settings);
    this.colors = camera.colors;
    this.isDemo = camera.status().source === DEMO_SOURCE;
    this.certainty = settings.shape === "area" ? new Certainty(camera, () => this.advance()) : undefined;
    this.release = camera
      .on("frame", this.onFrame)
      .on("status", this.onStatus)
      .on("colors", this.onColors)
      .holdTracking();
    this.onStatus();
  }

  get state(): ZoneState {
    const { observer, settings, colors, certainty } = this;
    const { markers } = this.camera;
    const counts = countsOf(observer.rule.occupants, settings.tracking.colors, { colors, markers });
    const state = certainty ? this.occupancyOf(certainty, counts) : this.shownTally.state(Object.keys(counts));
    return { zone: settings.name, ...state };
  }

  get view(): ZoneView {
    const { shape, points } = this.settings;
    return { shape, points, ...this.state, ...(this.observer.isTooFast && { isTooFast: true }) };
  }

  /** Tells the state, whether it has changed or not. */
  tellState(): void {
    this.told = this.state;
    this.output.onState(structuredClone(this.told));
  }

  renameColors(renames: Renames): void {
    this.settings.tracking.colors = renamed(this.settings.tracking.colors, renames);
    for (const tally of [this.tally, this.demoTally]) tally.rename(renames);
  }

  /** Zeroes the totals that are shown. */
  reset(): void {
    this.shownTally.reset();
  }

  /** Returns the events that are still owed: every object that has entered, leaves. */
  close(): ZoneEvent[] {
    this.camera.off("frame", this.onFrame).off("status", this.onStatus).off("colors", this.onColors);
    this.release();
    this.certainty?.close();
    this.alarm.clear();
    return this.endObserving();
  }

  private get shownTally(): Tally {
    return this.isDemo ? this.demoTally : this.tally;
  }

  /** An object of the demo must not finish its crossing as a real one, nor the other way round. */
  private followSource(): void {
    if (this.settings.shape !== "line") return;
    const { source } = this.camera.status();
    if (source === NO_SOURCE || this.isDemo === (source === DEMO_SOURCE)) return;
    const owed = this.endObserving();
    this.isDemo = !this.isDemo;
    this.observer = new Observer(this.settings);
    this.tellEvents(owed);
    this.alarm.set(0);
  }

  private endObserving(): ZoneEvent[] {
    this.observer.end(Math.max(this.time, performance.now()));
    return this.take(Number.MAX_SAFE_INTEGER);
  }

  private occupancyOf({ isKnown }: Certainty, counts: Record<string, number>): AreaState {
    const count = this.observer.rule.occupants.length;
    // An object that was there from the first look has not counted yet, but the area is not empty either.
    const wasUnknown = !this.told || ("occupied" in this.told && this.told.occupied === null);
    if (isKnown && !(wasUnknown && count === 0 && this.observer.rule.hasNewcomer))
      return { occupied: count > 0, count, counts };
    return { occupied: null, count: null, counts: Object.fromEntries(Object.keys(counts).map((name) => [name, null])) };
  }

  private readonly onFrame = (frame: Frame, context: FrameContext): void => {
    this.followSource();
    const { observer, certainty } = this;
    const isSilent = frame.objects.length === 0 && context.measure === "boxes";
    this.time = Math.max(this.time, context.seenAt);
    // What was sure before this frame happened before it.
    if (!certainty?.isInDoubt) this.tellEvents(this.take(this.time));
    certainty?.noteFrame();
    const { isTooFast } = observer;
    observer.see(frame, { ...context, seenAt: this.time });
    if (isTooFast !== observer.isTooFast) this.output.onPace();
    if (isSilent && observer.rule.occupants.length > 0) certainty?.confirmSilence();
    // An empty frame may be a camera's last word, which its status tells only afterward.
    if (frame.objects.length === 0) this.alarm.set(0);
    else this.advance(this.time);
  };

  private readonly onStatus = (): void => {
    this.followSource();
    this.certainty?.follow();
  };

  private readonly onColors = (colors: readonly Color[]): void => {
    this.colors = colors;
    this.alarm.set(0);
  };

  private advance(time = performance.now()): void {
    if (this.certainty?.isInDoubt) return;
    this.tellEvents(this.take(time));
    if (JSON.stringify(this.state) !== JSON.stringify(this.told)) this.tellState();
    const { dueAt } = this.observer.rule;
    if (Number.isFinite(dueAt)) this.alarm.set(Math.max(0, dueAt - performance.now()));
    else this.alarm.clear();
  }

  /** Takes what has become sure from the rule, and counts it. */
  private take(time: number): ZoneEvent[] {
    const { observer, settings, optics } = this;
    return observer.rule.advance(time).map((happening) => {
      if (happening.event === "crossed") this.shownTally.count(happening.object.color, happening.direction);
      return { ...happening, zone: settings.name, object: locate(happening.object, observer.last!, optics) };
    });
  }

  private tellEvents(events: readonly ZoneEvent[]): void {
    for (const event of events) this.output.onEvent(event);
  }
}

/** The camera's status, with a line's warning if it has none of its own. */
export function statusWith(zones: Iterable<Zone>, camera: Camera): CameraStatus {
  const [status, hurried] = [camera.status(), [...zones].find(({ view }) => view.isTooFast)];
  return hurried && !status.warning ? { ...status, warning: TOO_FAST, warningKind: "tooFast" } : status;
}

export function viewsOf(zones: Iterable<Zone>): ZoneView[] {
  return Array.from(zones, ({ view }) => structuredClone(view));
}
