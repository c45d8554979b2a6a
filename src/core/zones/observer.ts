import type { Frame, FrameContext, Moment } from "../camera/frame";
import { Identities } from "../identity/identities";
import { filterOf, identitiesOf } from "../tracking/select";
import { Area } from "./area";
import { Gate } from "./gate";
import { rejoin } from "./rejoin";
import type { Body, Rule } from "./rule";
import type { ZoneSettings } from "./settings";
import { marginOf } from "./shape";

// Of the steps that objects make, the share that is too long or too erratic: above `warn` until below `clear`.
// Each step has this `weight` in that share.
const HURRY = { warn: 0.5, clear: 0.3, weight: 0.02 };

/** Shows the objects that a zone wants to its rule. It has no camera and no clock. */
export class Observer {
  readonly rule: Rule;
  last: Moment | undefined;
  /** A line's objects move too far between pictures to be told from each other. */
  isTooFast = false;
  private readonly own = new Identities();
  private bodies: Body[] = [];
  private hurry = 0;

  constructor(private readonly settings: Omit<ZoneSettings, "name">) {
    this.rule = new (settings.shape === "area" ? Area : Gate)(settings.points, settings.holdFor);
  }

  /** `context.seenAt` never runs backward. */
  see(frame: Frame, context: FrameContext): void {
    this.last = { frame, context };
    const [{ tracking, shape }, { width, height }] = [this.settings, frame];
    const [identities, isWanted] = [identitiesOf(this.last, tracking, this.own), filterOf(this.last, tracking)];
    // An area tells what is there now. A line tells what has passed, so there each object of a blob counts.
    const isLine = shape === "line";
    const bodies = (isLine ? identities.visible : identities.shown).flatMap((track): Body[] => {
      const [object, { way }] = [isLine ? track.onItsOwn : track.identified, track];
      if (!isWanted(object)) return [];
      const isSpeck = Math.sqrt(object.area) < marginOf(frame);
      if (isLine && !isSpeck && object.age > 1 && this.bodies.length > 1)
        this.hurry += HURRY.weight * (Number(way.strain > 1) - this.hurry);
      return [{ object, ways: [way.key], origin: way.origin, isBelievable: way.isBelievable(isSpeck) }];
    });
    this.isTooFast = this.hurry > (this.isTooFast ? HURRY.clear : HURRY.warn);
    this.bodies = isLine && tracking.merge === undefined ? rejoin(bodies, this.bodies, context.measure) : bodies;
    this.rule.see({ width, height, bodies: this.bodies, isRepeated: context.measure === "boxes" }, context.seenAt);
  }

  /** No more frames will come. */
  end(time: number): void {
    if (this.last) this.rule.see({ ...this.last.frame, bodies: [] }, time);
  }
}
