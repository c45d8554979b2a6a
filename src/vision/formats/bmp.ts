import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { decode } from "bmp-ts";
import type { Size } from "../../base/geometry";
import type { Picture } from "../pixels/picture";
import { MAX_PICTURE_PIXELS } from "./limits";

const OPTIONS = { toRGBA: true, maxResolutionInMP: MAX_PICTURE_PIXELS / 1e6 };
// The decoder is plain JavaScript. Beyond this many pixels it would hold up every flow, so it gets a thread.
const MOST_PIXELS_ON_MAIN_THREAD = 500_000;
const WORKER_SOURCE = `
  const { parentPort, workerData: { library, bytes, options } } = require("node:worker_threads");
  const { data } = require(library).decode(Buffer.from(bytes), options);
  parentPort.postMessage(data, [data.buffer]);
`;

const HEADER_SIZE_AT = 14;
const WIDTH_AT = 18;
const HEIGHT_AT = 22;
const DEPTH_AT = 28;
const ALPHA_MASK_AT = 66;
const SMALLEST_HEADER_WITH_ALPHA = 56;

export function sizeOfBmp(bytes: Buffer): Size {
  return { width: bytes.readInt32LE(WIDTH_AT), height: Math.abs(bytes.readInt32LE(HEIGHT_AT)) };
}

function hasAlpha(bytes: Buffer): boolean {
  const depth = bytes.readUInt16LE(DEPTH_AT);
  const hasMasks = bytes.readUInt32LE(HEADER_SIZE_AT) >= SMALLEST_HEADER_WITH_ALPHA && (depth === 16 || depth === 32);
  return hasMasks && bytes.readUInt32LE(ALPHA_MASK_AT) !== 0;
}

async function decodeInWorker(bytes: Buffer): Promise<Uint8Array> {
  const workerData = { library: require.resolve("bmp-ts"), bytes, options: OPTIONS };
  const [data] = await once(new Worker(WORKER_SOURCE, { eval: true, workerData }), "message");
  return data as Uint8Array;
}

/** RGBA. Most BMP files have no alpha, and then the fourth byte is junk: `isOpaque` says to drop it. */
export async function decodeBmp(bytes: Buffer): Promise<{ picture: Picture; isOpaque: boolean }> {
  const size = sizeOfBmp(bytes);
  const isLarge = size.width * size.height > MOST_PIXELS_ON_MAIN_THREAD;
  const data = isLarge ? await decodeInWorker(bytes) : decode(bytes, OPTIONS).data;
  return { picture: { ...size, channels: 4, data }, isOpaque: !hasAlpha(bytes) };
}
