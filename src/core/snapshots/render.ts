import { AvrcamError } from "../../base/errors";
import type { Box, Size } from "../../base/geometry";
import { Classifier } from "../../vision/color/classifier";
import { bySlot, type Color } from "../../vision/color/color";
import { swatchOf } from "../../vision/color/swatch";
import { BYR_SIZE, byrOf } from "../../vision/formats/byr";
import { openPixels } from "../../vision/formats/sharp";
import type { FrameObject } from "../../vision/objects/object";
import { bayerPicture, mosaicOf } from "../../vision/pixels/bayer";
import type { Rgb } from "../../vision/pixels/picture";
import { blankPicture, fillBox, type Picture } from "../../vision/pixels/picture";
import type { Snapshot } from "../camera/camera";
import type { RenderSettings } from "./render-settings";

export interface Rendered extends Size {
  payload: Buffer | string;
  mimeType: string;
}

const MAX_RENDERED_PIXELS = 120e6;
const BYTES = "application/octet-stream";
const WHITE: Rgb = [255, 255, 255];
const DARKEST_ON_MASK = 64;

function maskOf(picture: Picture, colors: readonly Color[]): Picture {
  // The ground is black, so a black color is shown dark gray.
  const paints = bySlot(colors).map((color) => {
    const swatch = swatchOf(color);
    return Math.max(...swatch) < DARKEST_ON_MASK ? swatch.map((value) => value + DARKEST_ON_MASK) : swatch;
  });
  const mask = blankPicture(picture);
  Classifier.of(colors)
    .classify(picture)
    .forEach((slot, pixel) => {
      if (slot > 0) mask.data.set(paints[slot - 1]!, pixel * 3);
    });
  return mask;
}

function viewOf({ picture, mosaic }: Snapshot, view: RenderSettings["view"], colors: readonly Color[]): Picture {
  if (view === "bayer") return bayerPicture(mosaic ?? mosaicOf(picture));
  return view === "mask" ? maskOf(picture, colors) : picture;
}

/** An opaque copy, which is safe to draw on. */
async function scaledCopy(picture: Picture, scale: number): Promise<Picture> {
  if (scale === 1 && picture.channels === 3) return { ...picture, data: new Uint8Array(picture.data) };
  const width = Math.max(1, Math.round(picture.width * scale));
  const height = Math.max(1, Math.round(picture.height * scale));
  if (width * height > MAX_RENDERED_PIXELS) {
    throw new AvrcamError("TOO_LARGE", `The snapshot would be ${width} × ${height} pixels. Lower its scale.`);
  }
  const pixels = (await openPixels(picture))
    .flatten()
    .resize(width, height, { fit: "fill", kernel: scale > 1 ? "nearest" : "cubic" });
  return { width, height, channels: 3, data: await pixels.raw().toBuffer() };
}

function outline(picture: Picture, { x, y, width, height }: Box, thickness: number, paint: Rgb): void {
  fillBox(picture, { x, y, width, height: thickness }, paint);
  fillBox(picture, { x, y: y + height - thickness, width, height: thickness }, paint);
  fillBox(picture, { x, y, width: thickness, height }, paint);
  fillBox(picture, { x: x + width - thickness, y, width: thickness, height }, paint);
}

// A line in the object's own color would vanish against it, so it runs around a white one.
function drawBoxes(picture: Picture, objects: readonly FrameObject[], colors: readonly Color[], scale: number): void {
  const slots = bySlot(colors);
  const thickness = Math.max(1, Math.round(picture.width / 500));
  for (const object of objects) {
    const grown = (by: number): Box => ({
      x: Math.round(object.x * scale) - by,
      y: Math.round(object.y * scale) - by,
      width: Math.round(object.width * scale) + 2 * by,
      height: Math.round(object.height * scale) + 2 * by,
    });
    outline(picture, grown(thickness), thickness, swatchOf(slots[object.slot - 1]));
    outline(picture, grown(0), thickness, WHITE);
  }
}

export async function renderSnapshot(
  snapshot: Snapshot,
  settings: RenderSettings,
  colors: readonly Color[],
): Promise<Rendered> {
  const { format, view, overlay, scale } = settings;
  if (format === "byr") return { payload: Buffer.from(byrOf(snapshot)), mimeType: BYTES, ...BYR_SIZE };
  const picture = await scaledCopy(viewOf(snapshot, view, colors), scale);
  if (overlay) drawBoxes(picture, snapshot.objects, colors, scale);
  const { width, height, data } = picture;
  if (format === "raw")
    return { payload: Buffer.from(data.buffer, data.byteOffset, data.length), mimeType: BYTES, width, height };
  const pixels = await openPixels(picture);
  if (format === "jpeg")
    return { payload: await pixels.jpeg({ quality: 90 }).toBuffer(), mimeType: "image/jpeg", width, height };
  const png = await pixels.png().toBuffer();
  return {
    payload: format === "png" ? png : `data:image/png;base64,${png.toString("base64")}`,
    mimeType: "image/png",
    width,
    height,
  };
}
