import { createHash } from "node:crypto";
import { readFile, rename, stat } from "node:fs/promises";
import { join } from "node:path";
import { AvrcamError, badFile, codeOf, reasonOf } from "../../base/errors";
import type { Folder } from "../../base/folder";
import { parseJson } from "../../base/json";
import { oneAtATime } from "../../base/one-at-a-time";
import { despiteLock, isLocked, replaceFile } from "../../base/replace-file";
import { decodeText, detectEncoding } from "../../base/text-encoding";
import { quote, readFields, readNumber } from "../../base/validate";
import type { LineState, Totals } from "./messages";

export interface SavedTotals {
  /** Counts up with each change, and so tells which of two copies is the newer. A robot's clock cannot. */
  revision: number;
  totals: LineState;
}

const FORMAT = "avrcam-totals";
const VERSION = 1;
const MAX_BYTES = 1024 * 1024;
const COUNT = { min: 0, max: Number.MAX_SAFE_INTEGER, integer: true };

function readTotals(value: unknown, name: string): Totals {
  const { forward, backward } = readFields(value, name, "{forward: 3, backward: 0}");
  return { forward: readNumber(forward, "forward", COUNT), backward: readNumber(backward, "backward", COUNT) };
}

/** Throws UNSUPPORTED for a later version, which is not damage. */
export function decodeTotals(bytes: Uint8Array): SavedTotals {
  const text = decodeText(bytes, detectEncoding(bytes)) ?? "";
  const { format, version, revision, totals } = readFields(parseJson(text), "The file", `{format: "${FORMAT}"}`);
  if (format !== FORMAT) throw new Error(`its format is ${quote(format)}`);
  if (readNumber(version, "version", COUNT) !== VERSION) {
    throw new AvrcamError("UNSUPPORTED", `it has format version ${version}: update node-red-contrib-avrcam`);
  }
  const counts = Object.entries(readFields(readFields(totals, "totals", "{counts: {}}").counts, "counts", "{}"));
  return {
    revision: readNumber(revision, "revision", COUNT),
    totals: {
      ...readTotals(totals, "totals"),
      counts: Object.fromEntries(counts.map(([color, each]) => [color, readTotals(each, color)])),
    },
  };
}

/** An id may be any text, and some file systems ignore letter case. */
function fileNameOf(id: string): string {
  return `${/^[0-9a-f-]{1,100}$/.test(id) ? id : `_${createHash("sha256").update(id).digest("hex")}`}.json`;
}

function cureFor(thrown: unknown): string {
  if (isLocked(thrown)) return "Close the program that has the file open, or let Node-RED write there.";
  return ["ENOSPC", "EDQUOT"].includes(codeOf(thrown) ?? "") ? "Free some space." : "Let Node-RED write there.";
}

/** One line's totals on disk. It never deletes its file, nor writes over one that it could not read. */
export class TotalsFile {
  readonly path: string;
  /** What the disk has not taken yet. Only the newest waits. */
  private unwritten: SavedTotals | undefined;
  private nextWrite: Promise<void> | undefined;
  private isReplaceable = false;
  private readonly inTurn = oneAtATime();

  constructor(
    private readonly folder: Folder,
    id: string,
  ) {
    this.path = join(folder.path, fileNameOf(id));
  }

  /** Undefined if there are none. Rejects with the cause and the cure. */
  load(): Promise<SavedTotals | undefined> {
    return this.inTurn(async () => this.unwritten ?? this.read());
  }

  /** Rejects if the disk refuses. The totals are then still what `load` gives, and the next `save` tries again. */
  save(saved: SavedTotals): Promise<void> {
    this.unwritten = saved;
    this.nextWrite ??= this.inTurn(() => this.write());
    return this.nextWrite;
  }

  private async read(): Promise<SavedTotals | undefined> {
    this.isReplaceable = true;
    let bytes: Uint8Array;
    try {
      if ((await stat(this.path)).size > MAX_BYTES) throw new Error("it is over 1 MB");
      bytes = await despiteLock(() => readFile(this.path));
    } catch (thrown) {
      if (codeOf(thrown) === "ENOENT") return undefined;
      throw this.leaveAlone(thrown);
    }
    try {
      return decodeTotals(bytes);
    } catch (thrown) {
      const mustStay = codeOf(thrown) === "UNSUPPORTED" || this.folder.isReadOnly;
      throw mustStay ? this.leaveAlone(thrown) : await this.setAside(thrown);
    }
  }

  private leaveAlone(cause: unknown): Error {
    this.isReplaceable = false;
    const cure = isLocked(cause) ? "Close the program that has it open, or let Node-RED read it" : "Mend or remove it";
    return badFile(
      `The totals in ${this.path} cannot be read (${reasonOf(cause)}). The file is left as it is, and new totals do not outlast a restart. ${cure}, and restart.`,
    );
  }

  private async setAside(damage: unknown): Promise<Error> {
    const aside = `${this.path}.damaged-${Date.now()}`;
    try {
      await rename(this.path, aside);
    } catch {
      return this.leaveAlone(damage);
    }
    return badFile(
      `The file of totals is damaged (${reasonOf(damage)}), and was kept as ${aside}. To get its totals back, stop Node-RED, mend it, and give it its old name.`,
    );
  }

  private async write(): Promise<void> {
    const saved = this.unwritten;
    this.nextWrite = undefined;
    if (!saved || !this.isReplaceable || this.folder.isReadOnly) return;
    try {
      await replaceFile(this.path, `${JSON.stringify({ format: FORMAT, version: VERSION, ...saved })}\n`);
    } catch (thrown) {
      throw badFile(
        `The totals cannot be saved in ${this.path} (${reasonOf(thrown)}). Counting goes on, but a restart would go back to the last saved totals. ${cureFor(thrown)}`,
      );
    }
    if (this.unwritten === saved) this.unwritten = undefined;
  }
}
