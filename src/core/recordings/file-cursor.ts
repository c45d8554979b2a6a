import type { FileHandle } from "node:fs/promises";

// Small enough that parsing one chunk does not hold up other flows.
const CHUNK_BYTES = 32 * 1024;

/** Reads a file forward, and holds only what has been read and not yet taken. */
export class FileCursor {
  held: Buffer = Buffer.alloc(0);
  /** Where `held` starts in the file. */
  offset = 0;

  constructor(private readonly file: FileHandle) {}

  /** Adds a chunk to `held`. False at the end of the file. */
  async readMore(): Promise<boolean> {
    const position = this.offset + this.held.length;
    const { buffer, bytesRead } = await this.file.read({ buffer: Buffer.alloc(CHUNK_BYTES), position });
    this.held = Buffer.concat([this.held, buffer.subarray(0, bytesRead)]);
    return bytesRead > 0;
  }

  /** False if the file ends before `held` has this many bytes. */
  async hold(length: number): Promise<boolean> {
    while (this.held.length < length) if (!(await this.readMore())) return false;
    return true;
  }

  take(length: number): Buffer {
    const taken = this.held.subarray(0, length);
    this.held = this.held.subarray(length);
    this.offset += taken.length;
    return taken;
  }

  moveTo(offset: number): void {
    this.held = Buffer.alloc(0);
    this.offset = offset;
  }
}
