import { type Size, sizeOf } from "../../base/geometry";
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
    const { data } = view === "mask" ? maskOf(band, colors) : bayerPicture(mosaicOf(band));
    yield shown.data.set(data, 3 * top * picture.width);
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

async function encode(picture: Picture, format: RenderSettings["format"]): Promise<Omit<Rendered, keyof Size>> {
  const { data } = picture;
  if (format === "raw") return { payload: Buffer.from(data.buffer, data.byteOffset, data.length), mimeType: BYTES };
  const pixels = await openPixels(picture);
  if (format === "jpeg") return { payload: await pixels.jpeg({ quality: 90 }).toBuffer(), mimeType: "image/jpeg" };
  const png = await pixels.png().toBuffer();
  return { payload: format === "png" ? png : `data:image/png;base64,${png.toString("base64")}`, mimeType: "image/png" };
}

export async function renderSnapshot(
  snapshot: Snapshot,
  { format, view, overlay, scale }: RenderSettings,
  colors: readonly Color[],
  more: Partial<Overlay> = {},
): Promise<Rendered> {
  if (format === "byr") return { payload: Buffer.from(byrOf(snapshot)), mimeType: BYTES, ...BYR_SIZE };
  const { picture, objects } = snapshot;
  const width = Math.max(1, Math.round(picture.width * scale));
  const height = Math.max(1, Math.round(picture.height * scale));
  return withMemory(
    BYTES_PER_PIXEL * Math.max(width * height, (picture.width * picture.height) / 2),
    (megabytes) => `A snapshot of ${width} × ${height} would take ${megabytes} MB. Lower its scale.`,
    async () => {
      const shown = await scaledCopy(await inSlices(viewOf(snapshot, view, colors)), { width, height });
      if (overlay) await inSlices(paintOverlay(shown, { ...more, frame: { ...sizeOf(picture), objects }, colors }));
      return { ...(await encode(shown, format)), width, height };
    },
  );
}
