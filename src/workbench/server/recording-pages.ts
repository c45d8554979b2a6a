import { stat } from "node:fs/promises";
import type { PacketMeaning, Place } from "../../core/recordings/entry";
import { readRecording } from "../../core/recordings/read-recording";
import type { Color } from "../../vision/color/color";
import type { RecordingPage, TimedFrame } from "../api";

/** A place to start reading, with the time and the colors that hold there. */
interface Bookmark {
  ms: number;
  colors: readonly Color[];
  place: Place | undefined;
}

interface Index {
  durationMs: number;
  bookmarks: Bookmark[];
}

const MAX_BOOKMARKS = 1024;
const FIRST_BOOKMARK_SPACING = 64;
const MAX_CACHED_INDEXES = 4;
const MAX_PAGE_FRAMES = 150;

async function buildIndex(path: string, meaning: PacketMeaning): Promise<Index> {
  let colors: readonly Color[] = [];
  let bookmarks: Bookmark[] = [{ ms: 0, colors, place: undefined }];
  let spacing = FIRST_BOOKMARK_SPACING;
  let durationMs = 0;
  let count = 0;
  for await (const entry of readRecording(path, meaning)) {
    colors = entry.colors ?? colors;
    durationMs = Math.max(durationMs, entry.ms);
    if (++count % spacing === 0) bookmarks.push({ ms: durationMs, colors, place: entry.next });
    if (bookmarks.length > MAX_BOOKMARKS) {
      bookmarks = bookmarks.filter((_, index) => index % 2 === 0);
      spacing *= 2;
    }
  }
  return { durationMs, bookmarks };
}

/** Reads any stretch of a recording of any length. Each file is gone through once, for at most 1024 bookmarks. */
export class RecordingPages {
  private readonly indexes = new Map<string, Promise<Index>>();

  async at(path: string, meaning: PacketMeaning, ms: number): Promise<RecordingPage> {
    const { durationMs, bookmarks } = await this.indexOf(path, meaning);
    // One further back than the time asks for, since the frame that stands at that time may lie before its bookmark.
    const start = bookmarks[Math.max(0, bookmarks.findLastIndex((bookmark) => bookmark.ms <= ms) - 1)]!;
    let { colors } = start;
    let frames: TimedFrame[] = [];
    let untilMs = Number.MAX_SAFE_INTEGER;
    for await (const entry of readRecording(path, meaning, start.place)) {
      if (entry.ms > ms && (entry.colors || frames.length === MAX_PAGE_FRAMES)) {
        untilMs = entry.ms;
        break;
      }
      colors = entry.colors ?? colors;
      if (entry.frame && entry.ms <= ms) frames = [];
      if (entry.frame) frames.push({ ms: entry.ms, ...entry.frame });
    }
    return { durationMs, untilMs, colors: colors.length > 0 ? colors : meaning.colors.colors, frames };
  }

  private async indexOf(path: string, meaning: PacketMeaning): Promise<Index> {
    const file = await stat(path).catch(() => undefined);
    const key = [path, file?.size, file?.mtimeMs, file?.mode].join();
    const index = this.indexes.get(key) ?? buildIndex(path, meaning);
    this.indexes.set(key, index);
    const [oldest] = this.indexes.keys();
    if (this.indexes.size > MAX_CACHED_INDEXES && oldest) this.indexes.delete(oldest);
    return index;
  }
}
