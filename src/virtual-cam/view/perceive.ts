// A virtual camera's work on one picture, from its bytes to its objects. sharp stays on the main thread: it works in
// threads of its own, and ending a worker that uses it can end the process.

import { inSlices } from "../../base/work";
import { inWorker } from "../../core/workers/workers";
import { PRECISE_ENGINE } from "../../vision/analysis/precise-engine";
import type { Color } from "../../vision/color/color";
import { decodePicture } from "../../vision/formats/decode";
import type { UnreadPicture } from "../../vision/formats/payload";
import { convertYuv, decodeQuickly, type Flaw, MOST_FILE_BYTES } from "../../vision/formats/quick-jpeg";
import { type YuvCoding, YuvFrame } from "../../vision/formats/yuv";
import { isMonochrome } from "../../vision/pixels/grayness";
import type { Picture } from "../../vision/pixels/picture";
import { addSpare, adopted, movable, takeSpare } from "../../vision/pixels/pool";
import { turned } from "../../vision/pixels/turn";
import type { Search, Sighting } from "./sighting";

type Percept = Omit<Sighting, "view" | "minArea">;
type PixelJob = Search & { picture: Picture; coding?: YuvCoding };
type JpegJob = Search & { file: Uint8Array; spare?: Uint8Array };

const MOST_KNOWN_COLORS = 32;
// The engine keeps its tables with the colors' objects.
const knownColors = new Map<string, Color[]>();

async function searchPixels(job: PixelJob): Promise<Percept> {
  const { picture: given, coding, colors = "[]", turn, minArea, wantsImage } = job;
  if (coding) await convertYuv({ picture: given, coding });
  const image = coding && wantsImage ? { ...given, data: given.data.slice() } : undefined;
  const picture = turn ? await inSlices(turned(given, turn)) : given;
  if (picture !== given) addSpare(given.data);
  if (knownColors.size > MOST_KNOWN_COLORS) knownColors.clear();
  if (!knownColors.has(colors)) knownColors.set(colors, JSON.parse(colors));
  const { objects, weak } = await inSlices(PRECISE_ENGINE.analyze(picture, knownColors.get(colors)!, { minArea }));
  return { picture, image, objects, weak, isMonochrome: isMonochrome(picture) };
}

async function searchJpeg({ file, spare, ...search }: JpegJob): Promise<Percept | Flaw | undefined> {
  addSpare(spare);
  const picture = await decodeQuickly(Buffer.from(file.buffer), search.limit ?? {});
  return typeof picture === "object" ? searchPixels({ picture, ...search }) : picture;
}

const [inPixels, inJpeg] = [inWorker(__filename, searchPixels), inWorker(__filename, searchJpeg)];

/** A picture of which the caller is the only holder is gone afterward. The caller holds the one that it gets. */
export async function perceive(source: UnreadPicture, search: Search): Promise<Sighting> {
  const quickly = async (file: Buffer): Promise<Percept | Flaw | undefined> =>
    // Only its own bytes: it may be a small part of a large buffer.
    file.length > MOST_FILE_BYTES ? undefined : inJpeg({ file: new Uint8Array(file), spare: takeSpare(), ...search });
  const read =
    source instanceof YuvFrame
      ? await inPixels({ ...source, ...search })
      : await decodePicture(source, search.limit, quickly);
  const percept = "objects" in read ? read : await inPixels({ picture: await movable(read), ...search });
  return { ...percept, view: adopted(percept.picture), minArea: search.minArea };
}
