import type { Sharp } from "sharp";
import { AvrcamError, asError, reasonOf } from "../../base/errors";
import type { Size } from "../../base/geometry";
import { copyInto, inSlices } from "../../base/work";
import { fitsInto, type Picture } from "../pixels/picture";
import { decodeBmp } from "./bmp";
import { costOf } from "./decoding-cost";
import { badPicture, type PictureFormat } from "./formats";
import { readJpegHeader } from "./jpeg-header";
import { checkPixelCount, MAX_PICTURE_PIXELS, tooManyPixels } from "./limits";
import { LongText, unpackText } from "./long-text";
import { withMemory } from "./memory";
import { hasEndMarker } from "./mjpeg-splitter";
import { type EncodedPicture, readPayload, type UnreadPicture } from "./payload";
import { decodeQuickly, type Flaw } from "./quick-jpeg";
import { loadSharp, openPixels } from "./sharp";
import type { YuvFrame } from "./yuv";

const READING = { limitInputPixels: MAX_PICTURE_PIXELS, autoOrient: true };
const END_MARKER = Buffer.of(0xff, 0xd9);
const LOST_DATA = /premature end|bad (Huffman|arithmetic) code|instead of RST/i;
// Four channels, and the picture before it is still in view.
const RESULT_BYTES_PER_PIXEL = 8;

/** At most this many are left after shrinking, however the picture is turned. */
function pixelsWithin({ width, height }: Size, limit: Partial<Size>): number {
  const scale = Math.min(1, (Math.max(limit.width ?? 0, limit.height ?? 0) || width) / Math.min(width, height));
  return width * height * scale * scale;
}

async function toPicture(image: Sharp, limit: Partial<Size>): Promise<Picture> {
  // Linear is the cheapest kernel, and leaves no halo of false color around an edge.
  const shrunk =
    limit.width || limit.height
      ? image.resize({ ...limit, fit: "inside", withoutEnlargement: true, kernel: "linear" })
      : image;
  const { data, info } = await shrunk.raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, channels: info.channels === 4 ? 4 : 3, data };
}

async function open({ format, bytes }: EncodedPicture): Promise<Sharp> {
  if (format !== "BMP") {
    return (await loadSharp())(bytes, { ...READING, failOn: "truncated" });
  }
  const { picture, isOpaque } = await decodeBmp(bytes);
  const image = await openPixels(picture);
  // In a step of its own: sharp would weigh the pixels by the junk before it drops it.
  return isOpaque ? openPixels(await toPicture(image.removeAlpha(), {})) : image;
}

async function withEndMarker(bytes: Buffer): Promise<Buffer> {
  const whole = Buffer.allocUnsafe(bytes.length + END_MARKER.length);
  await inSlices(copyInto(whole, bytes));
  return whole.fill(END_MARKER, bytes.length);
}

/** A decoder only warns of lost data, and fills the gap with gray. But it also warns of trifles that webcams are full of. */
async function decodeJpeg({ bytes }: EncodedPicture, limit: Partial<Size>, isSuspect: boolean): Promise<Picture> {
  const sharp = await loadSharp();
  // Some cameras leave out the end marker. But a progressive JPEG that is cut between two scans would pass with one added.
  const mayMend = !hasEndMarker(bytes) && !readJpegHeader(bytes)?.isMultiScan;
  const whole = mayMend ? await withEndMarker(bytes) : bytes;
  try {
    return await toPicture(sharp(whole, { ...READING, failOn: "warning" }), limit);
  } catch (thrown) {
    // Only the first warning is told, so a trifle may hide a loss.
    if (!isSuspect && !LOST_DATA.test(asError(thrown).message))
      return toPicture(sharp(bytes, { ...READING, failOn: "truncated" }), limit);
    if (!hasEndMarker(bytes)) throw new Error("premature end");
    throw badPicture("The JPEG has lost part of its data on the way. Check the camera's cable or its Wi-Fi.");
  }
}

function explain(thrown: unknown, format: PictureFormat): AvrcamError {
  if (thrown instanceof AvrcamError) return thrown;
  const { message } = asError(thrown);
  if (/pixel limit|maximum supported image dimension/i.test(message)) return tooManyPixels();
  if (/premature end|end of (stream|file)|truncated|too short|read error|insufficient data/i.test(message)) {
    return badPicture(
      `The ${format} is cut off. Send the whole file in one message, or tick "Messages are chunks of an MJPEG stream".`,
    );
  }
  return badPicture(
    `The ${format} is damaged or cut off (${reasonOf(thrown)}). Check the node or camera that it comes from.`,
  );
}

/**
 * Decodes a picture upright, and shrunk to fit `limit`. An animation gives its first picture. A JPEG goes to `quickly`
 * first, which may do more than decode it.
 */
export async function decodePicture<T extends object = Picture>(
  source: Exclude<UnreadPicture, YuvFrame>,
  limit: Partial<Size> = {},
  quickly: (file: Buffer, limit: Partial<Size>) => Promise<T | Picture | Flaw | undefined> = decodeQuickly,
): Promise<T | Picture> {
  if (source instanceof LongText)
    return decodePicture(readPayload(await inSlices(unpackText(source))) as typeof source, limit, quickly);
  if ("data" in source) return fitsInto(source, limit) ? source : toPicture(await openPixels(source), limit);
  const quick = source.format === "JPEG" && (await quickly(source.bytes, limit));
  if (typeof quick === "object") return quick;
  try {
    const cost = await costOf(source);
    checkPixelCount(cost);
    const explainCost = (megabytes: number): string =>
      `This ${source.format} of ${cost.width} × ${cost.height} would take ${megabytes} MB to read. Send a smaller picture or a plain JPEG, or lower "Max. width".`;
    const bytes = source.bytes.length + cost.bytes + RESULT_BYTES_PER_PIXEL * pixelsWithin(cost, limit);
    return await withMemory(bytes, explainCost, async () =>
      source.format === "JPEG"
        ? decodeJpeg(source, limit, quick === "broken scan")
        : toPicture(await open(source), limit),
    );
  } catch (thrown) {
    throw explain(thrown, source.format);
  }
}
