import { AvrcamError } from "../../base/errors";
import { quote } from "../../base/validate";

export type PictureFormat = "JPEG" | "PNG" | "WebP" | "GIF" | "BMP";

const SIGNATURES: readonly (readonly [PictureFormat, RegExp])[] = [
  ["JPEG", /^ffd8ff/],
  ["PNG", /^89504e470d0a1a0a/],
  ["WebP", /^52494646.{8}57454250/],
  ["GIF", /^474946383[79]61/],
  // "BM", and the small header size that tells it from text.
  ["BMP", /^424d.{24}..000000/],
];

const UNREAD_SIGNATURES: readonly (readonly [string, RegExp])[] = [
  ["an AVIF picture", /^.{8}66747970617669(66|73)/],
  ["a HEIC picture", /^.{8}66747970(6865(69|76)|6d(69|73)6631)/],
  ["a video", /^(.{8}66747970|1a45dfa3|52494646.{8}41564920|0000(00)?01[0246]7)/],
  ["a TIFF picture or a camera's raw file", /^(49492[ab]00|4d4d002[ab])/],
  ["a JPEG XL picture", /^(ff0a|0000000c4a584c20)/],
  ["a JPEG 2000 picture", /^(ff4fff51|0000000c6a502020)/],
  ["a PNM picture", /^503[1-7](0a|0d|20)/],
  ["a PDF document", /^255044462d/],
];

const FORMATS = "JPEG, PNG, WebP, GIF or BMP";

/** Only what is known by its signature reaches a decoder: sharp would also run SVG, which can load other files. */
export function formatOf(bytes: Buffer): PictureFormat | undefined {
  const head = bytes.toString("hex", 0, 18);
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
}

export function badPicture(message: string): AvrcamError {
  return new AvrcamError("BAD_PICTURE", message);
}

/** Throws for a known kind of file that is not read. */
export function refuseUnreadFormat(bytes: Buffer): void {
  const head = bytes.toString("hex", 0, 18);
  const what = UNREAD_SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  if (what) throw badPicture(`This is ${what}, which is not supported here. Convert it to ${FORMATS}.`);
}

export function readAsText(): AvrcamError {
  return badPicture(
    "The picture was read as UTF-8 text, which destroyed it. Find the node that read it, and set that node to return a binary buffer.",
  );
}

/** Says what something is that is not a picture, given its start as text. */
export function explainNonPicture(start: string): AvrcamError {
  const text = start.trim();
  if (text === "") return badPicture(`The payload is empty. Send a ${FORMATS} picture in msg.payload.`);
  if (/^(\uFFFD{3}|\uFFFDPNG|GIF8[79]a|RIFF.{1,4}WEBP|BM.{1,6}\0)/s.test(text)) return readAsText();
  if (/^<(svg|(\?xml|!--|!doctype svg).*<svg)/is.test(text)) {
    return badPicture(`The picture is an SVG drawing, which is not supported. Convert it to ${FORMATS}.`);
  }
  if (text.startsWith("<")) {
    const title = /<(?:title|h1)[^>]*>([^<]+)/i.exec(text)?.[1];
    const page = `an HTML page${title ? ` titled ${quote(title.trim())}` : ""}`;
    return badPicture(`This is ${page}, not a picture. Check the camera's address, user name and password.`);
  }
  if (/^(\w+:\/\/|[~.]*[\\/]|\w:\\)[^\n\uFFFD]*$|^[^\n\uFFFD]*\.(jpe?g|png|webp|gif|bmp|byr)$/i.test(text)) {
    return badPicture(
      `The payload ${quote(text)} looks like a path or an address, and those are never opened. ` +
        "Read it with a read file or http request node that returns a binary buffer.",
    );
  }
  const what = /^[ -~\s]+$/.test(text) ? `the text ${quote(text)}` : "data in an unknown format";
  return badPicture(
    `This is ${what}, not a picture. Send a ${FORMATS} file's bytes, or turn on the MJPEG setting for chunks of a stream.`,
  );
}
