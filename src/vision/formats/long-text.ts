import type { Work } from "../../base/work";

/** A picture as base64 or JSON that is too long to be unpacked in one go. */
export class LongText {
  constructor(readonly text: string | Buffer) {}
}

const SLICE_LENGTH = 256 * 1024;
const LIST_START = /^\s*\{[^[]*"data"\s*:\s*\[/;
const BASE64_START = /^\s*(\{.*?"image"\s*:\s*")?(data:[^,]*;base64,)?/is;

const sliceOf = ({ text }: LongText, start: number, length = SLICE_LENGTH): string =>
  typeof text === "string" ? text.slice(start, start + length) : text.toString("latin1", start, start + length);

/** Each takes what it can of a slice, and gives the bytes with the rest, which belongs to the next slice. */
function readList(text: string, isLast: boolean): [Buffer, string] {
  const numbers = text.split(",");
  const rest = isLast ? "" : numbers.pop()!.trim().slice(0, 4);
  return [Buffer.from(numbers.map(Number)), rest];
}

function readBase64(text: string, isLast: boolean): [Buffer, string] {
  const digits = text.replace(/\\[nr]|[\\\s]/g, "");
  const end = isLast ? digits.length : digits.length - (digits.length % 4);
  return [Buffer.from(digits.slice(0, end), "base64"), digits.slice(end) + (text.endsWith("\\") ? "\\" : "")];
}

/** The bytes of base64, of a data URL, of either in `{"image": …}`, or of a Buffer's JSON. */
export function* unpackText(long: LongText): Work<Buffer> {
  const head = sliceOf(long, 0, 2048);
  const listStart = LIST_START.exec(head)?.[0];
  const [read, closing] = listStart ? [readList, "]"] : [readBase64, '"'];
  // Its memory is not touched, and so not taken, until it is written.
  const bytes = Buffer.allocUnsafe(Math.ceil(long.text.length * (listStart ? 1 / 2 : 3 / 4)));
  let length = 0;
  let rest = "";
  for (let at = (listStart ?? BASE64_START.exec(head)![0]).length, isLast = false; !isLast; at += SLICE_LENGTH) {
    const [slice = "", after] = sliceOf(long, at).split(closing, 2);
    isLast = after !== undefined || at + SLICE_LENGTH >= long.text.length;
    const [piece, left] = read(rest + slice, isLast);
    length += piece.copy(bytes, length);
    rest = left;
    yield;
  }
  return bytes.subarray(0, length);
}
