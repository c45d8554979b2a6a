import { contains } from "../../base/geometry";
import { resolveNames } from "../../vision/color/names";
import { mergeNearby } from "../../vision/objects/merge";
import type { FrameObject } from "../../vision/objects/object";
import type { FrameContext } from "../camera/frame";
import type { TrackSettings } from "./settings";

export type Selection = Pick<TrackSettings, "colors" | "minArea" | "region" | "merge">;

/** The objects of a frame that a node wants, merged. */
export function select(objects: readonly FrameObject[], context: FrameContext, selection: Selection): FrameObject[] {
  const { merge, minArea, region } = selection;
  const colors = resolveNames(selection.colors, context.colors);
  const wanted = colors.length === 0 ? objects : objects.filter(({ color }) => colors.includes(color));
  return mergeNearby(wanted, context.measure, merge).filter(
    ({ area, cx, cy }) => area >= minArea && (!region || contains(region, cx, cy)),
  );
}
