import { type FileHandle, mkdir, open, readdir, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { AvrcamError, badFile, codeOf, invalid, reasonOf } from "../../base/errors";
import type { Folder } from "../../base/folder";
import { quote, readText } from "../../base/validate";

export interface RecordingFile {
  name: string;
  bytes: number;
  /** When it was last written, in milliseconds since 1970. */
  time: number;
}

// No separator, drive letter or leading dot, so that a name cannot lead out of the folder on any system.
const NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N} _.,()+-]{0,79}$/u;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i;
const OUR_EXTENSION = /\.jsonl$/;
const EITHER_EXTENSION = /\.(jsonl|trk)$/i;
const MAX_LISTED = 500;

const isName = (name: string): boolean => NAME.test(name) && !WINDOWS_DEVICE.test(name);

/** A recording's name is its file's, without `.jsonl`. */
export function readRecordingName(value: unknown): string {
  const name = readText(
    typeof value === "number" ? String(value) : value,
    "A recording's name",
    'text such as "run-1"',
  ).replace(OUR_EXTENSION, "");
  if (isName(name)) return name;
  throw invalid(
    `${quote(name)} cannot name a recording. Use up to 80 letters, digits, spaces and _ . , ( ) + -, and no path.`,
  );
}

export function explainWriteFailure(name: string, thrown: unknown): AvrcamError {
  if (thrown instanceof AvrcamError) return thrown;
  if (codeOf(thrown) === "EEXIST")
    return invalid(`A recording named "${name}" exists, and is never overwritten. Choose another name, or give none.`);
  const cure =
    codeOf(thrown) === "ENOSPC" ? "The disk is full: free some space." : "Check the disk and the folder's permissions.";
  return badFile(`The recording "${name}" cannot be written (${reasonOf(thrown)}). ${cure}`);
}

/** The one folder that holds recordings. It is made when the first one is. */
export class RecordingsFolder {
  constructor(private readonly folder: Folder) {}

  requireWritable(): void {
    if (!this.folder.isReadOnly) return;
    throw new AvrcamError(
      "UNSUPPORTED",
      "No recording can be made, added or deleted, since settings.js has readOnly. Remove that setting, and restart.",
    );
  }

  pathOf(value: unknown): string {
    const name = readRecordingName(value);
    return join(this.folder.path, EITHER_EXTENSION.test(name) ? name : `${name}.jsonl`);
  }

  /** For a camera's config only, which may also name a file anywhere. */
  locate(nameOrPath: string): string {
    return /[\\/]/.test(nameOrPath) ? resolve(nameOrPath) : this.pathOf(nameOrPath);
  }

  /** Rejects with the code EEXIST if the name is taken. */
  async create(name: string): Promise<FileHandle> {
    const path = this.pathOf(name);
    this.requireWritable();
    const folder = this.folder.path;
    await mkdir(folder, { recursive: true }).catch((thrown: unknown) => {
      throw badFile(`The folder ${folder} cannot be made (${reasonOf(thrown)}). Check its place and permissions.`);
    });
    return open(path, "wx");
  }

  /** The newest 500. */
  async list(): Promise<RecordingFile[]> {
    const files: RecordingFile[] = [];
    for (const fileName of await readdir(this.folder.path).catch(() => [])) {
      const name = fileName.replace(OUR_EXTENSION, "");
      if (!EITHER_EXTENSION.test(fileName) || !isName(name)) continue;
      const file = await stat(join(this.folder.path, fileName)).catch(() => undefined);
      if (file?.isFile()) files.push({ name, bytes: file.size, time: file.mtimeMs });
    }
    return files.sort((a, b) => b.time - a.time).slice(0, MAX_LISTED);
  }
}
