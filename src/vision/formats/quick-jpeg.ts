import { base64 } from "#wasm/jpeg-kernel";
import type { Size } from "../../base/geometry";
import { oneAtATime } from "../../base/one-at-a-time";
import { type Kernel, lazyKernel } from "../../base/wasm";
import { inSlices, type Work } from "../../base/work";
import { fitsInto, fittedSize, type Picture } from "../pixels/picture";
import { pooledPicture } from "../pixels/pool";
import { type JpegChannel, type PlainJpeg, readPlainJpeg } from "./plain-jpeg";
import { JPEG_CODING, planesOf, type YuvCoding, type YuvFrame } from "./yuv";

/** See wasm/jpeg-kernel.ts. A result of 0 is a failure. */
interface Functions {
  placePlane(index: number, ...layout: number[]): void;
  setTables(index: number, ...addresses: number[]): number;
  startScan(start: number, end: number, room: number, interval: number): void;
  decodeMcus(row: number, count: number): number;
  startPixels(width: number, height: number): void;
  setColors(...coding: number[]): void;
  writeRows(to: number, first: number, count: number): void;
}

/** A channel's samples, as they are decoded. */
interface Plane extends JpegChannel, Size {
  blockSize: number;
  stride: number;
  bytes: number;
}

/** The coded data ends early or makes no sense, as when a packet was lost. */
export type Flaw = "broken scan";

export const MOST_FILE_BYTES = 2e6;
export const MOST_PLANE_BYTES = 8e6;
const WIDEST = 4096;
const BAND_ROWS = 8;
const SLACK = 8192;
// Where things lie in the kernel's memory, after its own data. Only what is used takes up any.
const TABLES = 256 * 1024;
const TABLE_BYTES = 8192;
const BAND = TABLES + 9 * TABLE_BYTES;
const SCAN = BAND + 3 * WIDEST * BAND_ROWS + SLACK;
const PLANES = SCAN + 2 * MOST_FILE_BYTES + SLACK;

const jpegKernel = lazyKernel<Functions>(base64, PLANES + MOST_PLANE_BYTES + SLACK);
/** The kernel holds one picture at a time. Each source has one at most in this line. */
const inTurn = oneAtATime();
/** The sizes for which the kernel has worked out its resampling. A stream keeps them. */
let lastPlan = "";

/** The columns and rows of MCUs, and the planes. Blocks are decoded at half size where that still gives `size`. */
function layOut(jpeg: PlainJpeg, size: Size): { columns: number; rows: number; planes: Plane[] } {
  const mostAcross = Math.max(...jpeg.channels.map(({ across }) => across));
  const mostDown = Math.max(...jpeg.channels.map(({ down }) => down));
  const [columns, rows] = [Math.ceil(jpeg.width / 8 / mostAcross), Math.ceil(jpeg.height / 8 / mostDown)];
  const planes = jpeg.channels.map((channel): Plane => {
    const [width, height] = [(jpeg.width * channel.across) / mostAcross, (jpeg.height * channel.down) / mostDown];
    const scale = width >= 2 * size.width ? 0.5 : 1;
    const blockSize = 8 * scale;
    const stride = columns * channel.across * blockSize;
    const bytes = stride * rows * channel.down * blockSize;
    return { ...channel, width: width * scale, height: height * scale, blockSize, stride, bytes };
  });
  return { columns, rows, planes };
}

function loadPlanes({ call, bytes }: Kernel<Functions>, planes: readonly Plane[]): boolean {
  let samples = PLANES;
  return planes.every((plane, index) => {
    call.placePlane(index, plane.across, plane.down, plane.blockSize, samples, plane.stride, plane.width, plane.height);
    samples += plane.bytes;
    const addresses = plane.tables.map((table, kind) => {
      const address = TABLES + (3 * index + kind) * TABLE_BYTES;
      bytes.set(table, address);
      return address;
    });
    return call.setTables(index, ...addresses) !== 0;
  });
}

function* decode(kernel: Kernel<Functions>, jpeg: PlainJpeg, size: Size): Work<Picture | Flaw | undefined> {
  const { call, bytes } = kernel;
  const { columns, rows, planes } = layOut(jpeg, size);
  const planeBytes = planes.reduce((sum, plane) => sum + plane.bytes, 0);
  const isTooLarge = planeBytes > MOST_PLANE_BYTES || planes.some(({ width }) => width > 2 * size.width);
  if (isTooLarge || !loadPlanes(kernel, planes)) return undefined;

  const scanEnd = SCAN + jpeg.scan.length;
  bytes.set(jpeg.scan, SCAN);
  call.startScan(SCAN, scanEnd, scanEnd + jpeg.scan.length + SLACK, jpeg.interval || columns * rows);
  for (let row = 0; row < rows; row++) {
    if (call.decodeMcus(row, columns) === 0) return "broken scan";
    yield;
  }

  return yield* paint(kernel, planes, pooledPicture(size), JPEG_CODING);
}

/** Fills the picture from the planes in the kernel. */
function* paint(kernel: Kernel<Functions>, planes: Size[], picture: Picture, coding: YuvCoding): Work<Picture> {
  const { call, bytes } = kernel;
  const { width, height } = picture;
  call.setColors(...coding.weights, Number(coding.isFullRange));
  const rowBytes = 3 * width;
  const plan = [width, height, ...planes.map((plane) => plane.width)].join();
  if (plan !== lastPlan) call.startPixels(width, height);
  lastPlan = plan;
  for (let y = 0; y < height; y += BAND_ROWS) {
    const count = Math.min(BAND_ROWS, height - y);
    call.writeRows(BAND, y, count);
    picture.data.set(bytes.subarray(BAND, BAND + count * rowBytes), y * rowBytes);
    yield;
  }
  return picture;
}

/**
 * The quick way for a camera's usual frame, shrunk up to four times to fit `limit`. It takes only a flawless picture:
 * for any other, the result is its flaw or undefined, and sharp is the judge.
 */
export async function decodeQuickly(file: Buffer, limit: Partial<Size>): Promise<Picture | Flaw | undefined> {
  const jpeg = file.length <= MOST_FILE_BYTES ? readPlainJpeg(file) : undefined;
  const kernel = jpeg && jpegKernel();
  if (!kernel || !jpeg) return undefined;
  const { width, height } = jpeg;
  const size = fitsInto(jpeg, limit)
    ? { width, height }
    : fittedSize(jpeg, { width: limit.width ?? width, height: limit.height ?? height });
  if (size.width > WIDEST) return undefined;
  return inTurn(() => inSlices(decode(kernel, jpeg, size))).catch(() => undefined);
}

export const convertsYuv = (): boolean => jpegKernel() !== undefined;

function* convert(kernel: Kernel<Functions>, { picture, coding }: YuvFrame): Work<Picture> {
  const planes = planesOf(picture);
  let start = PLANES;
  for (const [index, { width, height }] of planes.entries()) {
    kernel.call.placePlane(index, 0, 0, 0, start, width, width, height);
    start += width * height;
  }
  kernel.bytes.set(picture.data.subarray(0, start - PLANES), PLANES);
  return yield* paint(kernel, planes, picture, coding);
}

/** A video's frame is a JPEG's planes with no more to decode. Its pixels take the place of those. */
export const convertYuv = (frame: YuvFrame): Promise<Picture> => inTurn(() => inSlices(convert(jpegKernel()!, frame)));
