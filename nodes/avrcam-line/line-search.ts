import { invalid } from "../../src/base/errors";
import type { Size } from "../../src/base/geometry";
import type { Camera } from "../../src/core/camera/camera";
import type { Frame, FrameContext } from "../../src/core/camera/frame";
import { lineFromBoxes } from "../../src/core/lines/from-boxes";
import type { LineFollower } from "../../src/core/lines/line-follower";
import type { LineSettings } from "../../src/core/lines/settings";
import { isVirtual } from "../../src/virtual-cam/cameras/virtual-camera";
import { resolveNames } from "../../src/vision/color/names";
import { type FoundLine, findLine } from "../../src/vision/lines/find-lines";

export const goesByBoxes = (camera: Camera): boolean => !isVirtual(camera) || camera.abilities.protocol;

export function checkSettingsFor(camera: Camera, settings: LineSettings): LineSettings {
  if (goesByBoxes(camera) && !settings.color)
    throw invalid('This camera sends only boxes. Teach it the tape as a color, and enter that name under "Color".');
  return settings;
}

/** Looks for the line in each frame, and tells of none as soon as the camera cannot see. Returns what ends that. */
export function searchLine(
  camera: Camera,
  follower: LineFollower,
  onResult: (found: FoundLine | undefined, size: Size | undefined, seenAt: number) => void,
): () => void {
  const canSee = (): boolean => {
    const { state, hasPicture } = camera.status();
    return goesByBoxes(camera) || (state === "tracking" && hasPicture === true);
  };
  const onFrame = (frame: Frame, { seenAt, colors }: FrameContext): void => {
    const { tape, color } = follower.settings;
    const picture = isVirtual(camera) && canSee() ? camera.view.sighting?.picture : undefined;
    const found = goesByBoxes(camera)
      ? lineFromBoxes(frame, resolveNames([color], colors)[0]!)
      : picture && findLine(picture, tape, follower.followed);
    onResult(found, frame, seenAt);
  };
  // A camera with no object in view sends no last frame when it goes blind.
  const onStatus = (): void => void (canSee() || onResult(undefined, undefined, performance.now()));
  const release = camera.on("frame", onFrame).on("status", onStatus).holdTracking();
  return () => {
    camera.off("frame", onFrame).off("status", onStatus);
    release();
    onResult(undefined, undefined, performance.now());
  };
}
