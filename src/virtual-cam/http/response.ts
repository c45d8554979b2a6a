import { pipeline } from "node:stream";
import { createUnzip } from "node:zlib";

// Node's own parser refuses the headers that cheap cameras send, even when it is told to be lenient.

export interface Answer {
  status: number;
  /** By lower-case name. Those that came twice are joined by a comma. */
  headers: Map<string, string>;
  body: AsyncIterable<Buffer>;
  /** After redirects. */
  url: URL;
}

const LONGEST_HEAD = 32 * 1024;
const LONGEST_SIZE_LINE = 100;
// A line that starts with a space goes on with the header before it.
const FOLD = /\r?\n[ \t]+/g;
const NO_BYTES = Buffer.alloc(0);

/** Splits the start of an answer into its head and the rest. Undefined while the head has not ended. */
export function parseHead(bytes: Buffer): { head: Pick<Answer, "status" | "headers">; rest: Buffer } | undefined {
  const text = bytes.toString("latin1", 0, LONGEST_HEAD);
  const start = text.trimStart().slice(0, 5).toUpperCase();
  // Some send no head at all.
  if (!"HTTP/".startsWith(start)) return { head: { status: 200, headers: new Map() }, rest: bytes };
  // And some leave out the empty line before the picture.
  const end = /(?<=\S[ \r]*)\n\r?\n|(?=\xff\xd8\xff)/.exec(text);
  if (!end && bytes.length < LONGEST_HEAD) return undefined;
  const [statusLine = "", ...lines] = text.slice(0, end?.index).trim().replace(FOLD, " ").split(/\r?\n/);
  const headers = new Map<string, string>();
  for (const line of lines) {
    const [, name = "", value = ""] = /^([^:]+):(.*)$/s.exec(line) ?? [];
    const key = name.trim().toLowerCase().replaceAll(" ", "-");
    headers.set(key, headers.has(key) ? `${headers.get(key)}, ${value.trim()}` : value.trim());
  }
  const rest = bytes.subarray(end ? end.index + end[0].length : LONGEST_HEAD);
  return { head: { status: Number(/ (\d{3})/.exec(statusLine)?.[1] ?? 200), headers }, rest };
}

/** The body without its chunks, and up to its length. */
export async function* bodyOf({ headers, body }: Answer): AsyncGenerator<Buffer> {
  const dechunker = /chunked/i.test(headers.get("transfer-encoding") ?? "") ? new Dechunker() : undefined;
  let left = (!dechunker && Number(headers.get("content-length"))) || Infinity;
  for await (const bytes of body) {
    yield* dechunker?.push(bytes) ?? [bytes];
    left -= bytes.length;
    if (left <= 0 || dechunker?.hasEnded) return;
  }
}

/** Some servers compress a playlist unasked. */
export function unzipped(answer: Answer): Answer {
  if (!/^(gzip|deflate)$/i.test(answer.headers.get("content-encoding") ?? "")) return answer;
  const headers = new Map([...answer.headers].filter(([name]) => !/-(encoding|length)$/.test(name)));
  // Whoever reads the body gets the error.
  return { ...answer, headers, body: pipeline(bodyOf(answer), createUnzip(), () => {}) };
}

/** Takes the chunked coding off a body that has it, whatever its headers say. It holds at most 100 bytes. */
export class Dechunker {
  /** The last chunk has come. */
  hasEnded = false;
  private isPlain = false;
  private line = NO_BYTES;
  private left = 0;

  push(bytes: Buffer): Buffer[] {
    const parts: Buffer[] = [];
    let rest = bytes;
    while (rest.length > 0 && !this.hasEnded) {
      if (this.isPlain || this.left > 0) {
        const part = this.isPlain ? rest : rest.subarray(0, this.left);
        parts.push(part);
        this.left -= part.length;
        rest = rest.subarray(part.length);
      } else rest = this.readSize(this.line.length > 0 ? Buffer.concat([this.line, rest]) : rest);
    }
    return parts;
  }

  private readSize(bytes: Buffer): Buffer {
    const text = bytes.toString("latin1", 0, LONGEST_SIZE_LINE);
    const [line, size] = /^(?:\r?\n)?([\da-f]{1,8})(?:[ ;][ -~]*)?\r?\n/i.exec(text) ?? [];
    this.line = NO_BYTES;
    if (line && size) {
      this.left = Number.parseInt(size, 16);
      this.hasEnded = this.left === 0;
      return bytes.subarray(line.length);
    }
    this.isPlain = bytes.length >= LONGEST_SIZE_LINE || !/^\r?\n?(?:[\da-f]{1,8}(?:[ ;][ -~]*)?\r?)?$/i.test(text);
    if (this.isPlain) return bytes;
    this.line = Buffer.from(bytes);
    return NO_BYTES;
  }
}
