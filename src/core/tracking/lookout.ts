import { type Frame, type Moment, PACKET_FRAMING } from "../camera/frame";
import { Identities, MAX_TRACKS } from "../identity/identities";
import type { IdentifiedObject } from "../identity/track";
import { SENSOR } from "../protocol/messages";
import { locate, type Optics, type TrackedObject } from "./locate";
import { ranked } from "./ranking";
import { countsOf, filterOf, identitiesOf } from "./select";
import type { TrackSettings } from "./settings";

export interface TrackEvent {
  event: "appeared" | "lost";
  object: TrackedObject;
}

export interface TrackedFrame extends Frame<TrackedObject> {
  /** By color, before `limit`. */
  counts: Record<string, number>;
}

interface Acquaintance {
  object: IdentifiedObject;
  seenAt: number;
  hasAppeared: boolean;
  isMissing: boolean;
}

export const emptyFrame = ({ frame, width, height } = { frame: 0, ...SENSOR }): Frame<TrackedObject> => ({
  frame,
  time: Date.now(),
  width,
  height,
  objects: [],
});

/** Keeps the objects that one consumer wants, puts them in order, and tells when they come and go. It has no clock. */
export class Lookout {
  last: Moment = { frame: emptyFrame(), context: { ...PACKET_FRAMING, seenAt: 0, colors: [] } };
  protected objects: IdentifiedObject[] = [];
  private readonly own = new Identities();
  private firstId: number | undefined;
  /** By id, the longest unseen first. */
  private readonly known = new Map<number, Acquaintance>();

  constructor(
    public settings: TrackSettings,
    private readonly optics: Optics,
  ) {}

  /** When the next object is lost, unless it is seen again. */
  get nextLossAt(): number | undefined {
    const [oldest] = this.known.values();
    return oldest?.isMissing ? oldest.seenAt + this.settings.lostAfter : undefined;
  }

  /** `toFrame` does the work that a frame which is never sent can be spared. */
  see(moment: Moment): { count: number; events: TrackEvent[]; toFrame(): TrackedFrame } {
    const [{ frame, context }, { settings, known, last }] = [moment, this];
    const isResized = frame.width !== last.frame.width || frame.height !== last.frame.height;
    const events = this.losses(context.seenAt, isResized);
    this.last = moment;
    const [{ shown, visible }, isWanted] = [identitiesOf(moment, settings, this.own), filterOf(moment, settings)];
    const objects = shown.filter(({ blob }) => isWanted(blob)).map((track) => track.identified);
    this.objects = objects;
    const byId = new Map(objects.map((object) => [object.id, object]));
    for (const each of known.values()) each.isMissing = true;
    for (const { id, isConfirmed } of visible.filter(({ blob }) => isWanted(blob))) {
      const before = known.get(id);
      const object = byId.get(id) ?? before?.object;
      if (!object) continue;
      const hasAppeared = before !== undefined && (before.hasAppeared || isConfirmed);
      if (hasAppeared && !before.hasAppeared) events.push({ event: "appeared", object: this.located(object) });
      known.delete(id);
      known.set(id, { object, seenAt: context.seenAt, hasAppeared, isMissing: false });
    }
    for (const [id, { isMissing, hasAppeared }] of known) if (isMissing && !hasAppeared) known.delete(id);
    const kept = ranked(objects, frame, settings.sort, this.firstId).slice(0, settings.limit || undefined);
    this.firstId = kept[0]?.id;
    const toFrame = (): TrackedFrame => ({
      ...frame,
      objects: kept.map((object) => this.located(object)),
      counts: countsOf(objects, settings.colors, context),
    });
    return { count: objects.length, events: [...events, ...this.losses(context.seenAt)], toFrame };
  }

  /** Forgets what has been missing for too long by `time`, and the oldest beyond the bound. */
  losses(time: number, areAllLost = false): TrackEvent[] {
    const events: TrackEvent[] = [];
    for (const [id, { object, hasAppeared }] of this.known) {
      if (!areAllLost && this.known.size <= MAX_TRACKS && time < (this.nextLossAt ?? Infinity)) break;
      this.known.delete(id);
      if (hasAppeared) events.push({ event: "lost", object: this.located(object) });
    }
    return events;
  }

  private located(object: IdentifiedObject): TrackedObject {
    return locate(object, this.last, this.optics);
  }
}
