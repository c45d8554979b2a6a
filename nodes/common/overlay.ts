import { linesOf } from "../../src/core/lines/line-follower";
import type { Overlay } from "../../src/core/overlay/layout";
import { shownSpotOf, shownZoneOf } from "../../src/workbench/status-look";
import type { NodeSetup } from "./camera-node";
import { translatorOf } from "./status-line";

/** What the camera's other nodes add to its picture just now. */
export function overlayOfNodes({ RED, zones, spots, lineFollowers }: NodeSetup): Partial<Overlay> {
  const translate = translatorOf(RED);
  const shownZones = [...zones].map(({ view }) => shownZoneOf(view, translate));
  const shownSpots = [...spots].map((spot) => shownSpotOf(spot.name, spot.settings.area, spot.message, translate));
  return { lines: linesOf(lineFollowers), zones: [...shownZones, ...shownSpots] };
}
