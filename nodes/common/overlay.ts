import { linesOf } from "../../src/core/lines/line-follower";
import type { Overlay } from "../../src/core/overlay/layout";
import { shownSpotOf, shownZoneOf } from "../../src/workbench/status-look";
import type { NodeSetup } from "./camera-node";
import { translatorOf } from "./status-line";

/** What the camera's other nodes add to its picture just now. */
export function overlayOfNodes({ RED, zones, spots, lineFollowers }: NodeSetup): Partial<Overlay> {
  return {
    lines: linesOf(lineFollowers),
    zones: [
      ...Array.from(zones, ({ view }) => shownZoneOf(view, translatorOf(RED))),
      ...Array.from(spots, ({ name, settings, message }) =>
        shownSpotOf(name, settings.area, message, translatorOf(RED)),
      ),
    ],
  };
}
