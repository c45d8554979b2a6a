import { contains } from "../../base/geometry";
import { namesOf, resolveNames } from "../../vision/color/names";
import { usualMergeOf } from "../../vision/objects/merge";
import type { FrameObject } from "../../vision/objects/object";
import type { FrameContext, Moment } from "../camera/frame";
import { type Identities, USUAL_LOST_AFTER } from "../identity/identities";
import { regionOn } from "./region";
import type { TrackSettings } from "./settings";

/** Tells the objects that a node wants. */
export function filterOf({ frame, context }: Moment, settings: TrackSettings): (object: FrameObject) => boolean {
  const { minArea, maxArea } = settings;
  const region = settings.region && regionOn(frame, settings.region);
  const colors = resolveNames(settings.colors, context.colors, context.markers);
  return ({ color, area, cx, cy }) =>
    (colors.length === 0 || colors.includes(color)) &&
    area >= minArea &&
    (maxArea === 0 || area <= maxArea) &&
    (!region || contains(region, cx, cy));
}

/** The camera's. Only for a node with its own `merge` or `lostAfter`, or for frames of no camera, `own` takes the frame. */
export function identitiesOf({ frame, context }: Moment, settings: TrackSettings, own: Identities): Identities {
  const { identities, measure } = context;
  const isUsual =
    settings.lostAfter === USUAL_LOST_AFTER && (settings.merge ?? usualMergeOf(measure)) === usualMergeOf(measure);
  if (identities && isUsual) return identities;
  own.see(frame, context, settings, identities);
  return own;
}

/** How many there are of each color that a node keeps, with 0 for those that it does not see. */
export function countsOf(
  objects: readonly FrameObject[],
  wanted: readonly string[],
  { colors, markers }: Pick<FrameContext, "colors" | "markers">,
): Record<string, number> {
  const names = wanted.length > 0 ? resolveNames(wanted, colors, markers) : namesOf(colors, markers);
  const counts = new Map(names.map((name) => [name, 0]));
  for (const { color } of objects) counts.set(color, (counts.get(color) ?? 0) + 1);
  return Object.fromEntries(counts);
}
