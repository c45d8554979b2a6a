import { contains } from "../../base/geometry";
import { namesOf, resolveNames } from "../../vision/color/names";
import { mergeNearby } from "../../vision/objects/merge";
import type { FrameObject } from "../../vision/objects/object";
import type { Frame, FrameContext } from "../camera/frame";
import { regionOn } from "./region";
import type { TrackSettings } from "./settings";

export type Selection = Pick<TrackSettings, "colors" | "minArea" | "maxArea" | "region" | "merge">;

/** The objects of a frame that a node wants, merged. */
export function select(frame: Frame, context: FrameContext, selection: Selection): FrameObject[] {
  const { objects } = frame;
  const { merge, minArea, maxArea } = selection;
  const region = selection.region && regionOn(frame, selection.region);
  const colors = resolveNames(selection.colors, context.colors, context.markers);
  const wanted = colors.length === 0 ? objects : objects.filter(({ color }) => colors.includes(color));
  return mergeNearby(wanted, context.measure, merge).filter(
    ({ area, cx, cy }) =>
      area >= minArea && (maxArea === 0 || area <= maxArea) && (!region || contains(region, cx, cy)),
  );
}

/** The weak matches that a node would want, if they matched better. */
export function selectWeak(frame: Frame, context: FrameContext, selection: Selection): FrameObject[] {
  return context.weak ? select({ ...frame, objects: [...context.weak] }, context, selection) : [];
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
