import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import type { Color } from "../../vision/color/color";
import type { Camera } from "../camera/camera";
import type { Frame, Framing } from "../camera/frame";
import { explainWriteFailure } from "./folder";
import { encodeHeader, encodeLine } from "./jsonl";

const MAX_UNWRITTEN_BYTES = 4 * 1024 * 1024;

/** Writes a camera's frames and color changes, each as it comes. It keeps the camera tracking meanwhile. */
export class RecordingWriter {
  frames = 0;
  /** Resolves when the file is closed, with the reason if writing failed. */
  readonly ended: Promise<Error | undefined>;
  // A robot's clock can jump when it finds a time server, so only the start is read from it.
  private readonly clockOffset = Date.now() - performance.now();
  private readonly release: () => void;

  constructor(
    readonly name: string,
    private readonly camera: Camera,
    private readonly file: Writable,
  ) {
    this.ended = finished(file).then(
      () => undefined,
      (thrown: unknown) => {
        this.detach();
        return explainWriteFailure(name, thrown);
      },
    );
    this.write(encodeHeader({ time: this.now, colors: camera.colors }));
    this.release = camera.on("frame", this.onFrame).on("colors", this.onColors).holdTracking();
  }

  stop(): void {
    this.detach();
    if (this.file.writable) this.file.end(encodeLine({ time: this.now, end: true }));
  }

  private get now(): number {
    return Math.round(this.clockOffset + performance.now());
  }

  private readonly onFrame = (frame: Frame, { measure, view }: Framing): void => {
    this.frames++;
    const hasBars = view.width !== frame.width || view.height !== frame.height;
    this.write(encodeLine({ ...frame, time: this.now, measure, ...(hasBars && { view }) }));
  };

  private readonly onColors = (colors: readonly Color[]): void => this.write(encodeLine({ time: this.now, colors }));

  private write(line: string): void {
    if (this.file.writableLength > MAX_UNWRITTEN_BYTES) this.file.destroy(new Error("the disk cannot keep up"));
    else this.file.write(line);
  }

  private detach(): void {
    this.camera.off("frame", this.onFrame).off("colors", this.onColors);
    this.release();
  }
}
