import { randomUUID } from "node:crypto";
import type { Snapshot } from "../../core/camera/camera";
import { SENSOR } from "../../core/protocol/messages";
import { openPixels } from "../../vision/formats/sharp";
import type { Picture } from "../../vision/pixels/picture";
import type { SentPicture } from "../api";

const LONGEST_SIDES = { live: 1280, still: 2048 };

const tags = new WeakMap<Picture, string>();

export function tagOf(picture: Picture): string {
  const tag = tags.get(picture) ?? randomUUID();
  tags.set(picture, tag);
  return tag;
}

/** A still is exact. A live picture goes several times a second, so it is a JPEG unless it is as small as the sensor. */
export async function sendPicture(
  { picture, mosaic }: Omit<Snapshot, "objects">,
  use: "live" | "still",
): Promise<SentPicture> {
  const side = LONGEST_SIDES[use];
  const pixels = (await openPixels(picture)).resize(side, side, {
    fit: "inside",
    withoutEnlargement: true,
    kernel: "linear",
  });
  const isExact = use === "still" || picture.width * picture.height <= SENSOR.width * SENSOR.height;
  const file = await (isExact ? pixels.png() : pixels.jpeg({ quality: 90, chromaSubsampling: "4:4:4" })).toBuffer();
  return {
    tag: tagOf(picture),
    width: picture.width,
    height: picture.height,
    file: file.toString("base64"),
    mosaic: mosaic && Buffer.from(mosaic.data).toString("base64"),
  };
}
