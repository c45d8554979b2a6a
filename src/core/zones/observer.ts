import type { Size } from "../../base/geometry";
import type { FrameObject } from "../../vision/objects/object";
import type { Frame, FrameContext } from "../camera/frame";
import { Identities } from "../tracking/identities";
import { locate, type Optics } from "../tracking/locate";
import { select, selectWeak } from "../tracking/select";
import { Area } from "./area";
import { Gate } from "./gate";
import { rejoin } from "./rejoin";
import type { Rule } from "./rule";
import type { ZoneSettings } from "./settings";

/** Follows the objects of plain frames, and shows them to a zone's rule. It has no camera and no clock. */
export class Observer {
  readonly rule: Rule;
  private readonly identities = new Identities();
  private last: Size & { objects: FrameObject[] } = { width: 0, height: 0, objects: [] };

  constructor(
    private readonly settings: Omit<ZoneSettings, "name">,
    private readonly optics: Optics,
  ) {
    this.rule = new (settings.shape === "area" ? Area : Gate)(settings.points, settings.holdFor);
  }

  /** `context.seenAt` never runs backward. */
  see(frame: Frame, context: FrameContext): void {
    const { identities, last } = this;
    const { tracking, shape } = this.settings;
    const { width, height } = frame;
    const { seenAt, measure } = context;
    if (width !== last.width || height !== last.height) identities.forgetAll();
    identities.forget(seenAt - tracking.lostAfter);
    // An area tells what is there now. A line tells what has passed, so there each object's past counts too.
    const hasPast = shape === "line";
    const selected = select(frame, context, tracking);
    const found = hasPast && tracking.merge === undefined ? rejoin(selected, last.objects, measure) : selected;
    const { objects, members } = identities.identify(found, frame, seenAt, selectWeak(frame, context, tracking));
    this.last = { width, height, objects: found };
    const located = (hasPast ? members() : objects).map((object) => locate(object, { frame, context }, this.optics));
    this.rule.see({ width, height, objects: located, isRepeated: measure === "boxes" }, seenAt);
  }

  /** No more frames will come. */
  end(time: number): void {
    this.rule.see({ ...this.last, objects: [] }, time);
  }
}
