import { readdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";

/** Red, green and blue come first, so that the first 1 and 3 are the usual choices. */
export const COLORS = Object.entries({
  red: [144, 240, 16, 64, 16, 64],
  green: [16, 80, 144, 240, 16, 96],
  blue: [16, 64, 16, 112, 144, 240],
  orange: [192, 240, 80, 144, 16, 64],
  yellow: [176, 240, 160, 240, 16, 96],
  cyan: [16, 96, 160, 240, 160, 240],
  magenta: [160, 240, 16, 96, 144, 240],
  white: [224, 240, 224, 240, 224, 240],
}).map(([name, ends]) => ({ name, red: ends.slice(0, 2), green: ends.slice(2, 4), blue: ends.slice(4) }));

export const HUES = COLORS.map(({ name }, index) => ({
  name,
  hue: [45 * index, 45 * index + 30],
  saturation: [50, 100],
  value: [25, 100],
}));

export function noise(width, height) {
  let state = 1;
  const data = Buffer.alloc(width * height * 3).map(() => {
    state = (state * 48271) % 0x7fffffff;
    return state >> 8;
  });
  return { width, height, data };
}

export function tiled({ width, height, data }, across, down) {
  const rows = Array.from({ length: height }, (_, y) =>
    Array(across).fill(data.subarray(3 * width * y, 3 * width * (y + 1))),
  );
  return { width: width * across, height: height * down, data: Buffer.concat(Array(down).fill(rows).flat(2)) };
}

export const imageOf = ({ width, height, data }) => sharp(data, { raw: { width, height, channels: 3 } });

async function pixelsOf(image) {
  const { data, info } = await image.removeAlpha().toColourspace("srgb").raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data };
}

/** Each picture as it is, and at 640 × 480. With no folder, one made of soft patches of color. */
export async function loadPhotos(folders) {
  const paths = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const images = paths.filter((path) => /\.(jpe?g|png|webp)$/i.test(path)).map((path) => sharp(path));
  if (images.length === 0) images.push(imageOf(noise(12, 9)).resize(640, 480));
  return Promise.all(
    images.map(async (image) => {
      const original = await pixelsOf(image);
      return { original, vga: await pixelsOf(imageOf(original).resize(640, 480, { fit: "fill" })) };
    }),
  );
}
