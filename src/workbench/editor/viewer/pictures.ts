import { fromBase64 } from "../../../base/base64";
import type { ShownFrame } from "../../../core/overlay/layout";
import { SENSOR } from "../../../core/protocol/messages";
import { byrOf, decodeByr } from "../../../vision/formats/byr";
import { interpolate, type Mosaic } from "../../../vision/pixels/bayer";
import { blankPicture, type Picture } from "../../../vision/pixels/picture";
import type { SentPicture } from "../../api";
import { element } from "../kit/dom";
import { saveFile } from "../kit/files";
import { text } from "../kit/text";

export interface Shown {
  picture: Picture;
  /** The sensor's own data, where the picture was interpolated from it. */
  mosaic?: Mosaic;
  /** The camera's pixels for each of these, where it was shrunk on its way. */
  scale?: number;
  /** What the camera found in it, and with which colors, as JSON. */
  seen?: { frame: ShownFrame; colors: string };
  /** It is of the built-in scene. */
  isDemo?: boolean;
  /** For a real camera's snapshot: when it was taken, on the `performance.now()` clock. */
  takenAt?: number;
}

const MAX_FILE_BYTES = 64 * 1024 * 1024;
const LONGEST_SIDE = 2048;

function contextOf(width: number, height: number): CanvasRenderingContext2D {
  return element("canvas", { width, height }).getContext("2d", { willReadFrequently: true })!;
}

export function openBitmap(file: Blob): Promise<ImageBitmap> {
  return createImageBitmap(file).catch(() => Promise.reject(new Error(text("errors.notPicture"))));
}

export function checkFileSize({ size }: File): void {
  if (size > MAX_FILE_BYTES) throw new Error(text("errors.tooLarge"));
}

export function pictureOf(canvas: HTMLCanvasElement): Picture {
  const { width, height, data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
  return { width, height, channels: 4, data: new Uint8Array(data.buffer) };
}

async function decode(file: Blob): Promise<Picture> {
  const bitmap = await openBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const context = contextOf(Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale));
  context.drawImage(bitmap, 0, 0, context.canvas.width, context.canvas.height);
  bitmap.close();
  return pictureOf(context.canvas);
}

export async function decodeSent({ file, mosaic, width }: SentPicture): Promise<Shown> {
  const picture = await decode(new Blob([fromBase64(file)]));
  return {
    picture,
    scale: width / picture.width,
    mosaic: mosaic ? { ...SENSOR, data: fromBase64(mosaic) } : undefined,
  };
}

export async function openPicture(file: File): Promise<Shown> {
  checkFileSize(file);
  const mosaic = decodeByr(new Uint8Array(await file.arrayBuffer()));
  return mosaic ? { picture: interpolate(mosaic), mosaic } : { picture: await decode(file) };
}

/** An RGBA copy. */
export function withAlpha(picture: Picture): Picture {
  const copy = blankPicture(picture, 4);
  if (picture.channels === 4) copy.data.set(picture.data);
  else for (let at = 0; at < copy.data.length; at++) copy.data[at] = at % 4 === 3 ? 255 : picture.data[at - (at >> 2)]!;
  return copy;
}

export function canvasOf(picture: Picture): HTMLCanvasElement {
  const context = contextOf(picture.width, picture.height);
  const image = context.createImageData(picture.width, picture.height);
  image.data.set(picture.channels === 4 ? picture.data : withAlpha(picture).data);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

export function savePng(picture: Picture): void {
  canvasOf(picture).toBlob((file) => file && saveFile("snapshot.png", file));
}

export function saveByr(shown: Shown): void {
  saveFile("snapshot.byr", byrOf(shown));
}
