import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { blankPicture, fillBox } from "../../src/vision/pixels/picture";

export const ROOT = join(__dirname, "..", "..");
export const RED = [224, 32, 32];
export const GREEN = [32, 208, 48];
export const BLUE = [32, 48, 224];
export const red = { name: "red", red: [176, 240], green: [16, 64], blue: [16, 64] };
export const green = { name: "green", red: [16, 64], green: [176, 240], blue: [16, 80] };
export const blue = { name: "blue", red: [16, 64], green: [16, 80], blue: [176, 240] };

export const fixturePath = (...parts) => join(ROOT, "test", "fixtures", ...parts);
export const fixture = (...parts) => readFileSync(fixturePath(...parts));

export function bursts(name) {
  const lines = fixture("firmware", name).toString().trim().split("\n");
  return lines
    .map((line) => JSON.parse(line))
    .map(({ ms, from, hex }) => ({ ms, from, bytes: Buffer.from(hex, "hex") }));
}

export function cameraBytes(name) {
  return Buffer.concat(
    bursts(name)
      .filter(({ from }) => from === "camera")
      .map(({ bytes }) => bytes),
  );
}

/** Boxes are [x, y, width, height, rgb], painted in order on dark gray. */
export function paint(boxes, { width = 176, height = 144, ground = [48, 48, 48] } = {}) {
  const picture = blankPicture({ width, height });
  fillBox(picture, { x: 0, y: 0, width, height }, ground);
  for (const [x, y, w, h, rgb] of boxes) fillBox(picture, { x, y, width: w, height: h }, rgb);
  return picture;
}

export const twoBoxes = () =>
  paint([
    [40, 30, 40, 30, RED],
    [100, 80, 40, 40, BLUE],
  ]);

export const encoder = ({ width, height, channels, data }) => sharp(data, { raw: { width, height, channels } });
export const png = (picture) => encoder(picture).png().toBuffer();
export const jpeg = (picture) => encoder(picture).jpeg({ quality: 95, chromaSubsampling: "4:4:4" }).toBuffer();

export async function pixelsOf(file) {
  const { data, info } = await sharp(file).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, channels: 3, data };
}

export function pixelAt({ width, channels, data }, x, y) {
  const at = (y * width + x) * channels;
  return [...data.subarray(at, at + channels)];
}

export const boxOf = ({ x, y, width, height }) => [x, y, width, height];

/** Cuts bytes into chunks of the given lengths, in rotation. */
export function chunked(bytes, lengths) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + lengths[chunks.length % lengths.length]));
  }
  return chunks;
}

/** A black one. */
export function blankBmp(width, height, depth = 24) {
  const rowBytes = 4 * Math.ceil((width * depth) / 32);
  const file = Buffer.alloc(54 + rowBytes * height);
  file.write("BM");
  for (const [at, value] of [
    [2, file.length],
    [10, 54],
    [14, 40],
    [18, width],
    [22, height],
    [26, 1 | (depth << 16)],
  ])
    file.writeInt32LE(value, at);
  return file;
}
