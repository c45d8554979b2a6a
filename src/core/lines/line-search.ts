import { invalid } from "../../base/errors";
import type { Size } from "../../base/geometry";
import { resolveNames } from "../../vision/color/names";
import { type FoundLine, findLineIn } from "../../vision/lines/find-lines";
import { thumbnailOf } from "../../vision/lines/thumbnail";
import type { Camera } from "../camera/camera";
import type { Frame, FrameContext } from "../camera/frame";
import type { PictureWatcher } from "../camera/scene";
import { inWorker } from "../workers/workers";
import { lineFromBoxes } from "./from-boxes";
import type { LineFollower } from "./line-follower";
import type { LineSettings } from "./settings";

const findInWorker = inWorker(__filename, findLineIn);

export const goesByBoxes = ({ abilities }: Camera): boolean => abilities.pictures !== "live" || abilities.protocol;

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
  let isSearching = true;
  const canSee = (): boolean => {
    const { state, hasPicture } = camera.status();
    return isSearching && (goesByBoxes(camera) || (state === "tracking" && hasPicture === true));
  };
  const onFrame = (frame: Frame, { seenAt, colors }: FrameContext): void => {
    if (goesByBoxes(camera))
      onResult(lineFromBoxes(frame, resolveNames([follower.settings.color], colors)[0]!), frame, seenAt);
  };
  const onPicture: PictureWatcher = async (picture, seenAt) => {
    if (goesByBoxes(camera) || !canSee()) return;
    const search = { thumbnail: thumbnailOf(picture), tape: follower.settings.tape, followed: follower.followed };
    const found = await findInWorker(search).catch(() => undefined);
    if (canSee()) onResult(found, picture, seenAt);
  };
  // A camera with no object in view sends no last frame when it goes blind.
  const onStatus = (): void => void (canSee() || onResult(undefined, undefined, performance.now()));
  const stopWatching = camera.watchPictures(onPicture);
  const release = camera.on("frame", onFrame).on("status", onStatus).holdTracking();
  return () => {
    isSearching = false;
    camera.off("frame", onFrame).off("status", onStatus);
    stopWatching();
    release();
    onStatus();
  };
}
