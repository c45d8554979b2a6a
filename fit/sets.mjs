// Reads labelled pictures. docs/fitting.md has the layout.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import sharp from "sharp";

const MOST_FRAMES = 32;
const WIDEST = 640;
const CLICK_RADIUS = 0.012;

const isSet = (folder) => existsSync(join(folder, "set.json"));
const isBox = (box) => Array.isArray(box) && box.length === 4 && box.every(Number.isFinite) && box[2] > 0 && box[3] > 0;

function describe(folder) {
  const file = join(folder, "set.json");
  const refuse = (fault) => {
    throw new Error(`${file} ${fault}. It should be like {"boxes": {"000.jpg": [[40, 30, 20, 20]]}}.`);
  };
  let fields;
  try {
    fields = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  } catch (thrown) {
    refuse(`cannot be read (${thrown.message})`);
  }
  const pictures = Object.entries(fields?.boxes ?? {});
  for (const [name, boxes] of pictures) {
    if (!Array.isArray(boxes) || !boxes.every(isBox)) refuse(`has no list of [x, y, width, height] for ${name}`);
    if (!existsSync(join(folder, name))) refuse(`names ${name}, which is not in its folder`);
  }
  if (pictures.filter(([, { length }]) => length > 0).length < 2) refuse("has fewer than two pictures with a box");
  const { repo, kind, boxOnly = false } = fields;
  return {
    folder,
    name: basename(folder),
    source: repo ?? basename(folder),
    hasEmpty: kind === "photos",
    boxOnly,
    pictures,
  };
}

/** The folder itself if it is a set, or else the sets in it. */
export function setsIn(folder) {
  const inside = isSet(folder)
    ? [folder]
    : readdirSync(folder)
        .sort()
        .map((name) => join(folder, name));
  return inside.filter(isSet).map(describe);
}

export async function pictureOf(image) {
  const { data, info } = await image.removeAlpha().toColorspace("srgb").raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, channels: 3, data };
}

async function frameOf(file, boxes, size) {
  const { width, height } = (await sharp(file).metadata()).autoOrient;
  const resizing = size ? { ...size, fit: "fill" } : { width: WIDEST, withoutEnlargement: true };
  const picture = await pictureOf(sharp(file).autoOrient().resize(resizing));
  const [across, down] = [picture.width / width, picture.height / height];
  return {
    picture,
    boxes: boxes.map(([x, y, w, h]) => ({ x: x * across, y: y * down, width: w * across, height: h * down })),
  };
}

/** `shown` are frames with the object, evenly chosen, and `empty` ones are known to be without it. */
export async function framesOf({ folder, pictures, hasEmpty }, size) {
  const all = pictures.filter(([, { length }]) => length > 0);
  const turnOf = (index) => Math.floor((index * MOST_FRAMES) / all.length);
  const read = (chosen) => Promise.all(chosen.map(([name, boxes]) => frameOf(join(folder, name), boxes, size)));
  return {
    shown: await read(all.filter((_, index) => turnOf(index) > turnOf(index - 1))),
    empty: await read(hasEmpty ? pictures.filter(([, { length }]) => length === 0) : []),
  };
}

/** The region that the workbench sends for a click. */
export function clickAt(x, y, { width }) {
  const radius = Math.round(CLICK_RADIUS * width);
  return { x: Math.floor(x) - radius, y: Math.floor(y) - radius, width: 2 * radius + 1, height: 2 * radius + 1 };
}
