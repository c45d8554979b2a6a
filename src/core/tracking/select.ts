import { contains } from "../../base/geometry";
import { mergeNearby } from "../../vision/objects/merge";
import type { FrameObject } from "../../vision/objects/object";
import type { FrameContext } from "../camera/frame";
import type { TrackSettings } from "./settings";

export type Selection = Pick<TrackSettings, "colors" | "minArea" | "region" | "merge">;

/** The objects of a frame that a node wants, merged. */
export function select(objects: readonly FrameObject[], context: FrameContext, selection: Selection): FrameObject[] {
  const { colors, merge, minArea, region } = selection;
  const wanted = colors.length === 0 ? objects : objects.filter(({ color }) => colors.includes(color));
  return mergeNearby(wanted, context.measure, merge).filter(
    ({ area, cx, cy }) => area >= minArea && (!region || contains(region, cx, cy)),
  );
}
