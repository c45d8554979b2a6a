import type { Size } from "../../base/geometry";
import { inSlices, type Work } from "../../base/work";
import { bySlot, type Color } from "../../vision/color/color";
import { swatchOf } from "../../vision/color/swatch";
import { BYR_SIZE, byrOf } from "../../vision/formats/byr";
import { withMemory } from "../../vision/formats/memory";
import { openPixels } from "../../vision/formats/sharp";
import { bayerPicture, mosaicOf } from "../../vision/pixels/bayer";
import { bandsOf, blankPicture, type Picture } from "../../vision/pixels/picture";
import { copyOf } from "../../vision/pixels/pool";
import { classify } from "../../vision/scanner/classify";
import type { Snapshot } from "../camera/camera";
import type { Overlay } from "../overlay/layout";
import { paintOverlay } from "../overlay/painter";
import type { RenderSettings } from "./render-settings";

export interface Rendered extends Size {
  payload: Buffer | string;
  mimeType: string;
}

// The scaled picture, its file, and those of the snapshot before, which are not freed at once.
const BYTES_PER_PIXEL = 12;
const BYTES = "application/octet-stream";
const DARKEST_ON_MASK = 64;

function maskOf(picture: Picture, colors: readonly Color[]): Picture {
  // The ground is black, so a black color is shown dark gray.
  const paints = bySlot(colors).map((color) => {
    const swatch = swatchOf(color);
    return Math.max(...swatch) < DARKEST_ON_MASK ? swatch.map((value) => value + DARKEST_ON_MASK) : swatch;
  });
  const mask = blankPicture(picture);
  classify(picture, colors).forEach((slot, pixel) => {
    if (slot > 0) mask.data.set(paints[slot - 1]!, pixel * 3);
  });
  return mask;
}

function* viewOf({ picture, mosaic }: Snapshot, view: RenderSettings["view"], colors: readonly Color[]): Work<Picture> {
  if (view === "color") return picture;
  if (view === "bayer" && mosaic) return bayerPicture(mosaic);
  const shown = blankPicture(picture);
  for (const { band, top } of bandsOf(picture)) {
    shown.data.set(
      (view === "mask" ? maskOf(band, colors) : bayerPicture(mosaicOf(band))).data,
      3 * top * picture.width,
    );
    yield;
  }
  return shown;
}

/** An opaque copy, which is safe to draw on. */
export async function scaledCopy(picture: Picture, { width, height }: Size): Promise<Picture> {
  if (width === picture.width && height === picture.height && picture.channels === 3) return copyOf(picture);
  const pixels = (await openPixels(picture))
    .flatten()
    .resize(width, height, { fit: "fill", kernel: width > picture.width ? "nearest" : "cubic" });
  return { width, height, channels: 3, data: await pixels.raw().toBuffer() };
}

async function render(
  snapshot: Snapshot,
  size: Size,
  settings: RenderSettings,
  colors: readonly Color[],
  more: Partial<Overlay>,
): Promise<Rendered> {
  const { format, view, overlay } = settings;
  const picture = await scaledCopy(await inSlices(viewOf(snapshot, view, colors)), size);
  const frame = { width: snapshot.picture.width, height: snapshot.picture.height, objects: snapshot.objects };
  if (overlay) await inSlices(paintOverlay(picture, { ...more, frame, colors }));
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

export async function renderSnapshot(
  snapshot: Snapshot,
  settings: RenderSettings,
  colors: readonly Color[],
  more: Partial<Overlay> = {},
): Promise<Rendered> {
  if (settings.format === "byr") return { payload: Buffer.from(byrOf(snapshot)), mimeType: BYTES, ...BYR_SIZE };
  const { picture } = snapshot;
  const width = Math.max(1, Math.round(picture.width * settings.scale));
  const height = Math.max(1, Math.round(picture.height * settings.scale));
  return withMemory(
    BYTES_PER_PIXEL * Math.max(width * height, (picture.width * picture.height) / 2),
    (megabytes) => `A snapshot of ${width} × ${height} would take ${megabytes} MB. Lower its scale.`,
    () => render(snapshot, { width, height }, settings, colors, more),
  );
}
