import { type Size, wholeOf } from "../base/geometry";
import { inSlices } from "../base/work";
import type { Overlay } from "../core/overlay/layout";
import { dim, paintCaption, paintOverlay } from "../core/overlay/painter";
import { scaledCopy } from "../core/snapshots/render";
import { openPixels } from "../vision/formats/sharp";
import { blankPicture, fillBox, type Picture, type Rgb } from "../vision/pixels/picture";
import { giveBack, holding } from "../vision/pixels/pool";
import type { Scene } from "./live-scene";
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

/** One picture of a stream, as a JPEG. It takes the scene's picture at once, and encodes in another thread. */
export async function encodeScene(
  { frame, picture, snapshotAgeMs }: Scene,
  overlay: Overlay,
  caption: string,
  settings: StreamSettings,
): Promise<Buffer> {
  const size = sizeFor(picture ?? frame, settings.maxWidth);
  const canvas = picture ? await holding(picture, () => scaledCopy(picture, size)) : groundOf(size);
  if (snapshotAgeMs !== undefined) dim(canvas);
  if (settings.overlay) await inSlices(paintOverlay(canvas, overlay));
  if (caption) paintCaption(canvas, caption);
  // Tables of its own would save a twentieth of the bytes, and take a second pass.
  const jpeg = await (await openPixels(canvas)).jpeg({ quality: settings.quality, optimiseCoding: false }).toBuffer();
  giveBack(canvas);
  return jpeg;
}
