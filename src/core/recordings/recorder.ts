import type { FileHandle } from "node:fs/promises";
import { codeOf, invalid } from "../../base/errors";
import { isUnset } from "../../base/validate";
import type { Camera } from "../camera/camera";
import { explainWriteFailure, type RecordingsFolder, readRecordingName } from "./folder";
import { RecordingWriter } from "./recording-writer";

export interface RecordingStatus {
  name: string;
  frames: number;
}

const MAX_NAME_TRIES = 100;

/** The local date and time, as 2026-03-01_14-05-09. */
function nameForNow(): string {
  const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace("T", "_").replaceAll(":", "-");
}

/** Starts and stops one camera's recordings, one at a time. */
export class Recorder {
  /** Why the last recording ended by itself. The next `stop` throws it. */
  failure: Error | undefined;
  private writer: RecordingWriter | undefined;
  private starting: Promise<unknown> | undefined;

  constructor(
    private readonly camera: Camera,
    private readonly folder: RecordingsFolder,
    private readonly onFailure: (cause: Error) => void,
  ) {}

  get status(): RecordingStatus | undefined {
    return this.writer && { name: this.writer.name, frames: this.writer.frames };
  }

  /** With no name, it takes the date and time. */
  async start(wanted: unknown): Promise<RecordingStatus> {
    const name = isUnset(wanted) ? undefined : readRecordingName(wanted);
    if (name && /\.trk$/i.test(name))
      throw invalid(
        "A recording cannot be named .trk. Record it under another name, and export that from the workbench.",
      );
    if (this.writer || this.starting) throw invalid('This camera is already recording. Send "stopRecording" first.');
    const starting = this.begin(name).finally(() => {
      this.starting = undefined;
    });
    this.starting = starting.catch(() => {});
    return starting;
  }

  async stop(): Promise<RecordingStatus> {
    if (this.starting) await this.starting;
    const { writer, failure } = this;
    this.writer = undefined;
    this.failure = undefined;
    if (!writer) throw failure ?? invalid('This camera is not recording. Send "startRecording" first.');
    writer.stop();
    const lateFailure = await writer.ended;
    if (lateFailure) throw lateFailure;
    return { name: writer.name, frames: writer.frames };
  }

  async close(): Promise<void> {
    await this.starting;
    if (this.writer) await this.stop().catch(this.onFailure);
  }

  private async begin(wanted: string | undefined): Promise<RecordingStatus> {
    const { name, file } = await this.createFile(wanted);
    const writer = new RecordingWriter(name, this.camera, file.createWriteStream());
    this.writer = writer;
    this.failure = undefined;
    void writer.ended.then((failure) => {
      if (!failure || this.writer !== writer) return;
      this.writer = undefined;
      this.failure = failure;
      this.onFailure(failure);
    });
    return { name, frames: 0 };
  }

  private async createFile(wanted: string | undefined): Promise<{ name: string; file: FileHandle }> {
    for (let tries = 1; ; tries++) {
      const name = wanted ?? `${nameForNow()}${tries > 1 ? `_${tries}` : ""}`;
      try {
        return { name, file: await this.folder.create(name) };
      } catch (thrown) {
        if (wanted || codeOf(thrown) !== "EEXIST" || tries === MAX_NAME_TRIES) throw explainWriteFailure(name, thrown);
      }
    }
  }
}
