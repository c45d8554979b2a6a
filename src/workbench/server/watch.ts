// What the workbenches see of a camera. Looking changes nothing: it neither starts tracking nor keeps it going.

import type { Camera } from "../../core/camera/camera";
import type { CameraService } from "../../core/commands/camera-service";
import { locate } from "../../core/tracking/locate";
import { largestFirst } from "../../vision/analysis/analysis";
import { holding } from "../../vision/pixels/pool";
import type { Live, SentPicture } from "../api";
import { sendPicture, tagOf } from "./send-picture";

export const snapshotProgress = new WeakMap<Camera, number>();

export function sightOf({ camera, optics }: CameraService): Pick<Live, "frame" | "framing" | "snapshotAge"> {
  const { scene, abilities } = camera;
  const { frame, context, picture, snapshotAgeMs } = scene;
  const snapshotAge = snapshotAgeMs && Math.round(snapshotAgeMs);
  if (frame.frame === 0 && !(picture && abilities.pictures === "live"))
    return { frame: undefined, framing: undefined, snapshotAge };
  const objects = frame.objects.map((object) => locate(object, scene, optics)).sort(largestFirst);
  return { frame: { ...frame, objects }, framing: { measure: context.measure, view: context.view }, snapshotAge };
}

/** What a virtual camera looks at, or a real one's last snapshot. Undefined if there is none but the one tagged. */
export async function pictureAfter(camera: Camera, tag: string): Promise<SentPicture | undefined> {
  const { picture } = camera.scene;
  return picture && tagOf(picture) !== tag ? holding(picture, () => sendPicture({ picture }, "live")) : undefined;
}

export async function takeSnapshot(camera: Camera): Promise<SentPicture> {
  try {
    const snapshot = await camera.snapshot({ onProgress: (fraction) => snapshotProgress.set(camera, fraction) });
    return await sendPicture(snapshot, "still");
  } finally {
    snapshotProgress.delete(camera);
  }
}
