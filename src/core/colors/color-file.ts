import { AvrcamError, asError, badFile, reasonOf } from "../../base/errors";
import { isTooIntricate } from "../../base/json";
import { decodeText, detectEncoding } from "../../base/text-encoding";
import { isFields, quote } from "../../base/validate";
import type { Color } from "../../vision/color/color";
import { COLOR_MAP_LENGTH, mapFromColors } from "../protocol/color-map";
import { ColorSet } from "./color-set";

const FORMAT = "avrcam-colors";
const VERSION = 1;
const CLM_TITLE = "#aNXTCam COLORMAP";
const MAX_SEARCHED_CHARACTERS = 64 * 1024;
export const MAX_COLOR_FILE_BYTES = 1024 * 1024;

export function encodeColorsJson(colors: readonly Color[]): string {
  const lines = colors.map((color) => `\n    ${JSON.stringify(color)}`);
  return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "colors": [${lines.join(",")}\n  ]\n}\n`;
}

/** aNXTCam's color map file. Throws if the firmware cannot hold these colors. */
export function encodeClm(colors: readonly Color[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from([...new TextEncoder().encode(`${CLM_TITLE}\n`), ...mapFromColors(colors)]);
}

function decodeClm(file: Uint8Array): ColorSet {
  const map = file.subarray(CLM_TITLE.length + 1);
  if (map.length !== COLOR_MAP_LENGTH) {
    throw badFile(
      `The .clm file has ${map.length} bytes after its first line, and should have ${COLOR_MAP_LENGTH}. Save it again, and copy it as binary.`,
    );
  }
  return ColorSet.read(map);
}

function couldGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (thrown) {
    const { message } = asError(thrown);
    return /end of|EOF|unterminated/i.test(message) || Number(/position (\d+)/.exec(message)?.[1]) >= start.length;
  }
}

/** JSON.parse gives no position for some faults, so this searches for the longest start that has none. */
function faultOffset(text: string): number {
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (couldGoOn(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  return good;
}

function parseColorJson(text: string): unknown {
  if (isTooIntricate(text))
    throw badFile("The file has far too many lists and objects for a color file. Choose the right file.");
  try {
    return JSON.parse(text);
  } catch (thrown) {
    const searched = text.slice(0, MAX_SEARCHED_CHARACTERS);
    const offset = faultOffset(searched);
    const line = searched.slice(0, offset).split("\n").length;
    const place = offset < MAX_SEARCHED_CHARACTERS ? `line ${line}` : `or after line ${line}`;
    throw badFile(
      `The color file is not valid JSON at ${place} (${reasonOf(thrown)}). Correct it, or export it again.`,
    );
  }
}

function decodeJson(text: string): ColorSet {
  const content = parseColorJson(text.replace(/^\uFEFF/, ""));
  if (isFields(content) && content.version !== undefined && Number(content.version) !== VERSION) {
    throw badFile(
      `The color file has format version ${quote(content.version)}, and this release reads ${VERSION}. Update node-red-contrib-avrcam.`,
    );
  }
  try {
    return ColorSet.read(isFields(content) ? content.colors : content);
  } catch (thrown) {
    throw badFile(`The color file cannot be used. ${asError(thrown).message}`);
  }
}

/** Reads a JSON color file, in any Unicode encoding, or a `.clm` file. */
export function decodeColorFile(file: Uint8Array | string): ColorSet {
  if (file.length > MAX_COLOR_FILE_BYTES)
    throw new AvrcamError("TOO_LARGE", "A color file is at most 1 MB. Choose the right file.");
  if (typeof file === "string") {
    if (!file.startsWith(CLM_TITLE)) return decodeJson(file);
    throw badFile(
      "The .clm file was read as text, which destroyed it. Set the node that read it to return a binary buffer.",
    );
  }
  if (String.fromCharCode(...file.subarray(0, CLM_TITLE.length)) === CLM_TITLE) return decodeClm(file);
  const text = decodeText(file, detectEncoding(file));
  if (text === undefined)
    throw badFile("The file is neither a .clm file nor Unicode text. If it is JSON, save it as UTF-8.");
  return decodeJson(text);
}
