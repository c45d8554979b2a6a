import type { Size } from "../../base/geometry";
import { sizeOfBmp } from "./bmp";
import { readJpegHeader } from "./jpeg-header";
import type { EncodedPicture } from "./payload";
import { loadSharp } from "./sharp";

/** A picture's size, and the memory that its decoder holds besides the file and the result. */
export interface DecodingCost extends Size {
  bytes: number;
}

// Even a decoder that streams keeps a few hundred rows for shrinking.
const ROWS_HELD = 400;

/** What decoding will take, told from the header: a small file can need a thousand times its size. */
export async function costOf({ format, bytes: file }: EncodedPicture): Promise<DecodingCost> {
  if (format === "JPEG") {
    const header = readJpegHeader(file);
    if (!header) throw new Error("premature end of the header");
    const { width, height, isMultiScan, samplesPerPixel } = header;
    return { width, height, bytes: isMultiScan ? 2 * samplesPerPixel * width * height : 0 };
  }
  if (format === "BMP") {
    const size = sizeOfBmp(file);
    return { ...size, bytes: file.length + 12 * size.width * size.height };
  }
  const sharp = await loadSharp();
  const { width, height, channels, depth, isProgressive, hasAlpha } = await sharp(file, {
    limitInputPixels: false,
  }).metadata();
  const pixels = width * height;
  const pixelBytes = channels * (depth === "ushort" ? 2 : 1);
  const rows = Math.min(height, ROWS_HELD) * width * (hasAlpha ? 16 + pixelBytes : 2 * pixelBytes);
  if (format === "PNG") return { width, height, bytes: rows + (isProgressive ? pixelBytes * pixels : 0) };
  // Only a plain lossy WebP is shrunk as it is read.
  const isStreamed = format === "WebP" && !hasAlpha && file.subarray(0, 65_536).includes("VP8 ");
  return { width, height, bytes: rows + (isStreamed ? 0 : 8 * pixels) };
}
