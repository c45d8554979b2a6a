import { type Size, wholeOf } from "../base/geometry";
import { inSlices } from "../base/work";
import type { Scene } from "../core/camera/scene";
import type { Overlay } from "../core/overlay/layout";
import { dim, paintCaption, paintOverlay } from "../core/overlay/painter";
import { scaledCopy } from "../core/snapshots/render";
import { inWorker } from "../core/workers/workers";
import { openPixels } from "../vision/formats/sharp";
import { blankPicture, fillBox, type Picture, type Rgb } from "../vision/pixels/picture";
import { adopted, giveBack, holding, movable } from "../vision/pixels/pool";
import type { StreamSettings } from "./settings";

const GROUND: Rgb = [27, 29, 32];
// A narrower picture is enlarged, so that its labels have room.
const LEAST_WIDTH = 320;
const MOST_HEIGHT = 1920;

function sizeFor({ width, height }: Size, maxWidth: number): Size {
  const wanted = width < LEAST_WIDTH ? Math.max(1, Math.floor(Math.min(maxWidth, 2 * LEAST_WIDTH) / width)) : 1;
  const scale = Math.min(wanted, maxWidth / width, MOST_HEIGHT / height);
  return { width: Math.max(1, Math.round(scale * width)), height: Math.max(1, Math.round(scale * height)) };
}

function groundOf(size: Size): Picture {
  const ground = blankPicture(size);
  fillBox(ground, wholeOf(size), GROUND);
  return ground;
}

interface Painting {
  picture: Picture;
  overlay: Overlay | false;
  caption: string;
  isOld: boolean;
}

const paint = inWorker(__filename, async function paintStream({ picture, overlay, caption, isOld }: Painting) {
  if (isOld) dim(picture);
  if (overlay) await inSlices(paintOverlay(picture, overlay));
  if (caption) paintCaption(picture, caption);
  return { picture };
});

/** One picture of a stream, as a JPEG. It takes the scene's picture at once, and paints and encodes in other threads. */
export async function encodeScene(
  { frame, picture, snapshotAgeMs }: Omit<Scene, "context">,
  overlay: Overlay,
  caption: string,
  settings: StreamSettings,
): Promise<Buffer> {
  const size = sizeFor(picture ?? frame, settings.maxWidth);
  const plain = picture ? await holding(picture, () => scaledCopy(picture, size)) : groundOf(size);
  const painted = await paint({
    picture: await movable(plain),
    overlay: settings.overlay && overlay,
    caption,
    isOld: snapshotAgeMs !== undefined,
  });
  const canvas = adopted(painted.picture);
  // Tables of its own would save a twentieth of the bytes, and take a second pass.
  const jpeg = await (await openPixels(canvas)).jpeg({ quality: settings.quality, optimiseCoding: false }).toBuffer();
  giveBack(canvas);
  return jpeg;
}
