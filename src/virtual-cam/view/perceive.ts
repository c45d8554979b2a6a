// A virtual camera's work on one picture, from its bytes to its objects. sharp stays on the main thread: it works in
// threads of its own, and ending a worker that uses it can end the process.

import type { Size } from "../../base/geometry";
import { inSlices } from "../../base/work";
import { inWorker } from "../../core/workers/workers";
import { PRECISE_ENGINE } from "../../vision/analysis/precise-engine";
import type { Color } from "../../vision/color/color";
import { decodePicture } from "../../vision/formats/decode";
import type { UnreadPicture } from "../../vision/formats/payload";
import { convertYuv, decodeQuickly, type Flaw, MOST_FILE_BYTES } from "../../vision/formats/quick-jpeg";
import { type YuvCoding, YuvFrame } from "../../vision/formats/yuv";
import type { FrameObject } from "../../vision/objects/object";
import { isMonochrome } from "../../vision/pixels/grayness";
import type { Picture } from "../../vision/pixels/picture";
import { addSpare, adopted, movable, takeSpare } from "../../vision/pixels/pool";
import { type Turn, turned } from "../../vision/pixels/turn";

export interface Search {
  limit?: Partial<Size>;
  turn?: Turn;
  /** As JSON, so that a worker can tell those that it knows. The firmware engine looks for its objects by itself. */
  colors?: string;
  minArea: number;
  /** Whether a flow gets a video's frame, as pixels of its own. */
  wantsImage?: boolean;
}

export interface Percept {
  picture: Picture;
  image?: Picture;
  objects: FrameObject[];
  weak: FrameObject[];
  isMonochrome: boolean;
}

const MOST_KNOWN_COLORS = 32;
// The engine keeps its tables with the colors' objects.
const knownColors = new Map<string, Color[]>();

async function searchPixels({
  picture: given,
  coding,
  search,
}: {
  picture: Picture;
  coding?: YuvCoding;
  search: Search;
}): Promise<Percept> {
  const { colors = "[]", turn, minArea, wantsImage } = search;
  if (coding) await convertYuv({ picture: given, coding });
  const image = coding && wantsImage ? { ...given, data: given.data.slice() } : undefined;
  const picture = turn ? await inSlices(turned(given, turn)) : given;
  if (picture !== given) addSpare(given.data);
  if (knownColors.size > MOST_KNOWN_COLORS) knownColors.clear();
  if (!knownColors.has(colors)) knownColors.set(colors, JSON.parse(colors));
  const { objects, weak } = await inSlices(PRECISE_ENGINE.analyze(picture, knownColors.get(colors)!, { minArea }));
  return { picture, image, objects, weak, isMonochrome: isMonochrome(picture) };
}

async function searchJpeg({
  file,
  spare,
  search,
}: {
  file: Uint8Array;
  spare?: Uint8Array;
  search: Search;
}): Promise<Percept | Flaw | undefined> {
  addSpare(spare);
  const picture = await decodeQuickly(Buffer.from(file.buffer), search.limit ?? {});
  return typeof picture === "object" ? searchPixels({ picture, search }) : picture;
}

const [inPixels, inJpeg] = [inWorker(__filename, searchPixels), inWorker(__filename, searchJpeg)];

/** A picture of which the caller is the only holder is gone afterward. The caller holds the one that it gets. */
export async function perceive(source: UnreadPicture, search: Search): Promise<Percept> {
  const quickly = async (file: Buffer): Promise<Percept | Flaw | undefined> =>
    // Only its own bytes: it may be a small part of a large buffer.
    file.length > MOST_FILE_BYTES ? undefined : inJpeg({ file: new Uint8Array(file), spare: takeSpare(), search });
  const read =
    source instanceof YuvFrame
      ? await inPixels({ ...source, search })
      : await decodePicture(source, search.limit, quickly);
  const percept = "objects" in read ? read : await inPixels({ picture: await movable(read), search });
  adopted(percept.picture);
  return percept;
}
