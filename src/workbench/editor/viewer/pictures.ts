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
}

const MAX_FILE_BYTES = 64 * 1024 * 1024;
const LONGEST_SIDE = 2048;

function contextOf(width: number, height: number): CanvasRenderingContext2D {
  return element("canvas", { width, height }).getContext("2d", { willReadFrequently: true })!;
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const characters = atob(base64);
  return new Uint8Array(characters.length).map((_, index) => characters.charCodeAt(index));
}

async function decode(file: Blob): Promise<Picture> {
  const bitmap = await createImageBitmap(file).catch(() => Promise.reject(new Error(text("errors.notPicture"))));
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const [width, height] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
  const context = contextOf(width, height);
  context.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  return { width, height, channels: 4, data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer) };
}

export async function decodeSent({ file, mosaic }: SentPicture): Promise<Shown> {
  const picture = await decode(new Blob([bytesOf(file)]));
  return mosaic ? { picture, mosaic: { ...SENSOR, data: bytesOf(mosaic) } } : { picture };
}

export async function openPicture(file: File): Promise<Shown> {
  if (file.size > MAX_FILE_BYTES) throw new Error(text("errors.tooLarge"));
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
