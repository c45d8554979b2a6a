import { setImmediate as nextTurn } from "node:timers/promises";
import { AvrcamError } from "../../base/errors";
import { oneAtATime } from "../../base/one-at-a-time";
import { readChunk } from "../../vision/formats/chunk";
import { MAX_PICTURE_BYTES } from "../../vision/formats/limits";
import { hasEndMarker, MjpegSplitter } from "../../vision/formats/mjpeg-splitter";

// What a pipe or a socket hands over at once. Splitting more than that in one go would hold up other flows.
const SLICE_BYTES = 64 * 1024;

/** Takes messages that hold arbitrary pieces of an MJPEG stream, in order. At most 64 MB of them wait. */
export class ChunkStream {
  private readonly splitter = new MjpegSplitter();
  private readonly inTurn = oneAtATime();
  private waitingBytes = 0;

  /** Resolves when `show` has for every picture that this piece completes, and rejects with its first failure. */
  async push(payload: unknown, show: (image: Buffer) => Promise<void>): Promise<void> {
    const chunk = readChunk(payload);
    if (this.waitingBytes + chunk.length > MAX_PICTURE_BYTES) {
      throw new AvrcamError("QUEUE_FULL", "64 MB of the stream are already waiting. Lower its rate or its size.");
    }
    this.waitingBytes += chunk.length;
    const unfinished = new Set<Promise<unknown>>();
    let failure: unknown;
    const showAndNote = (image: Buffer): Promise<void> => {
      const showing = show(image)
        .catch((thrown: unknown) => {
          // A stream that is broken off and started again leaves half a picture.
          if (hasEndMarker(image)) failure ??= thrown;
        })
        .finally(() => unfinished.delete(showing));
      unfinished.add(showing);
      return showing;
    };
    await this.inTurn(() => this.split(chunk, showAndNote).finally(() => (this.waitingBytes -= chunk.length)));
    await Promise.all(unfinished);
    if (failure) throw failure;
  }

  private async split(chunk: Buffer, show: (image: Buffer) => Promise<void>): Promise<void> {
    let showing: Promise<void> | undefined;
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      // Splitting is far quicker than looking, and would push out nearly all pictures. But a later chunk must not wait.
      if (start > 0) await Promise.all([nextTurn(), this.waitingBytes === chunk.length && showing]);
      for (const image of this.splitter.push(chunk.subarray(start, start + SLICE_BYTES))) showing = show(image);
    }
  }
}
