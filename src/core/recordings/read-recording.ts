import { open, stat } from "node:fs/promises";
import { basename } from "node:path";
import { AvrcamError, asError, badFile, codeOf, invalid, reasonOf } from "../../base/errors";
import { decodeText, detectEncoding, type TextEncoding } from "../../base/text-encoding";
import { MAX_OBJECTS } from "../protocol/messages";
import type { Entry, PacketMeaning, Place } from "./entry";
import { FileCursor } from "./file-cursor";
import { decodeHeader, decodeLine, type Header } from "./jsonl";
import { decodeTrk, TRK_FRAME_MS, trkLength } from "./trk";

const LONGEST_LINE_BYTES = 1024 * 1024;
const LINE_FEEDS: Record<TextEncoding, Buffer> = {
  "utf-8": Buffer.of(0x0a),
  "utf-16le": Buffer.of(0x0a, 0),
  "utf-16be": Buffer.of(0, 0x0a),
};

function damaged(name: string, place: string, cause: string): AvrcamError {
  return badFile(`The recording ${name} cannot be read at ${place}. ${cause} Mend it there, or choose another file.`);
}

/** The length of the next line with its line feed. Undefined if the file ends first. */
async function lineLength(cursor: FileCursor, lineFeed: Buffer): Promise<number | undefined> {
  do {
    let at = cursor.held.indexOf(lineFeed);
    while (at > 0 && at % lineFeed.length !== 0) at = cursor.held.indexOf(lineFeed, at + 1);
    if (at >= 0) return at + lineFeed.length;
    if (cursor.held.length > LONGEST_LINE_BYTES) throw invalid("The line is over 1 MB long.");
  } while (await cursor.readMore());
  return undefined;
}

async function* readJsonl(cursor: FileCursor, name: string, from?: Place): AsyncGenerator<Entry> {
  const encoding = detectEncoding(cursor.held);
  let header: Header | undefined;
  let isLast = false;
  for (let count = 1; !isLast; count++) {
    try {
      const length = await lineLength(cursor, LINE_FEEDS[encoding]);
      isLast = length === undefined;
      const text = decodeText(cursor.take(length ?? cursor.held.length), encoding)?.trim();
      if (text === undefined) throw invalid("It is not Unicode text: save the file as UTF-8.");
      if (text === "") continue;
      const next = { offset: cursor.offset, count };
      if (header) {
        yield { ...decodeLine(text, header), next };
        continue;
      }
      header = decodeHeader(text);
      if (from) {
        cursor.moveTo(from.offset);
        count = from.count;
      } else yield { ms: 0, colors: header.colors, next };
    } catch (thrown) {
      if (codeOf(thrown) !== "INVALID_ARGUMENT") throw thrown;
      // A last line with no line feed was cut off by a crash or a full disk, and all before it is good.
      if (!(isLast && header)) throw damaged(name, `line ${count}`, asError(thrown).message);
    }
  }
  if (!header) throw damaged(name, "line 1", "The file is empty.");
}

async function* readTrk(cursor: FileCursor, name: string, meaning: PacketMeaning, from?: Place): AsyncGenerator<Entry> {
  if (from) cursor.moveTo(from.offset);
  for (let count = from?.count ?? 0; await cursor.hold(1); count++) {
    const place = `byte ${cursor.offset}`;
    const length = trkLength(cursor.held[0]!);
    if (!length) throw damaged(name, place, `A packet has at most ${MAX_OBJECTS} objects, not ${cursor.held[0]}.`);
    if (!(await cursor.hold(length))) throw damaged(name, place, "The file ends inside a packet.");
    const frame = decodeTrk(cursor.take(length), meaning);
    if (!frame) throw damaged(name, place, "The packet has a color or a box that no camera sends.");
    yield { ms: count * TRK_FRAME_MS, frame, next: { offset: cursor.offset, count: count + 1 } };
  }
}

export function explainReadFailure(path: string, thrown: unknown): AvrcamError {
  if (thrown instanceof AvrcamError) return thrown;
  if (codeOf(thrown) === "ENOENT")
    return badFile(`The recording ${path} does not exist. Record it, or correct its name.`);
  return badFile(`The recording ${path} cannot be read (${reasonOf(thrown)}). Check the file.`);
}

/** Reads our format or a `.trk` file as it goes, from the start or from an entry's `next`. Throws BAD_FILE. */
export async function* readRecording(path: string, meaning: PacketMeaning, from?: Place): AsyncGenerator<Entry> {
  try {
    // Opening a pipe or a device could wait forever.
    if (!(await stat(path)).isFile()) throw new Error("it is not a file");
    const file = await open(path);
    try {
      const cursor = new FileCursor(file);
      const isTrk = (await cursor.readMore()) && (/\.trk$/i.test(path) || (trkLength(cursor.held[0]!) ?? 0) > 1);
      yield* isTrk ? readTrk(cursor, basename(path), meaning, from) : readJsonl(cursor, basename(path), from);
    } finally {
      await file.close();
    }
  } catch (thrown) {
    throw explainReadFailure(path, thrown);
  }
}
