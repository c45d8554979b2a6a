import type { ServerResponse } from "node:http";

export const NOT_STORED = { "Cache-Control": "no-store" };

const BOUNDARY = "avrcam";
export const STREAM_HEADERS = {
  "Content-Type": `multipart/x-mixed-replace; boundary=${BOUNDARY}`,
  ...NOT_STORED,
  "X-Accel-Buffering": "no",
};
const LONGEST_HEAD = 1024;
// A viewer that has been behind gets one picture for each look at its queue, for this long.
const SLOW_MS = 3000;
// One that has taken nothing for this long has gone, and must not keep its place.
const GONE_MS = 60_000;

/** One open MJPEG stream. It holds one picture at most, and skips those that come meanwhile. */
export class Viewer {
  private lastBytes = 0;
  private sentAt = performance.now();
  private slowUntil = 0;
  private hasRoom = true;

  constructor(readonly response: ServerResponse) {
    response.writeHead(200, STREAM_HEADERS).write(`--${BOUNDARY}\r\n`);
  }

  /** Whether it takes pictures, and fewer than there are. */
  get isSlow(): boolean {
    const now = performance.now();
    return now < this.slowUntil && now - this.sentAt < SLOW_MS;
  }

  offer(jpeg: Buffer): void {
    const { response } = this;
    if (performance.now() - this.sentAt > GONE_MS) response.destroy();
    if (this.hasRoom && response.writableLength <= LONGEST_HEAD) this.write(jpeg);
  }

  /** With the boundary after it, since a browser shows a picture only then. */
  write(jpeg: Buffer): this {
    const { response } = this;
    response.cork();
    response.write(`Content-Type: image/jpeg\r\nContent-Length: ${jpeg.length}\r\n\r\n`);
    response.write(jpeg);
    response.write(`\r\n--${BOUNDARY}\r\n`);
    response.uncork();
    [this.lastBytes, this.sentAt] = [jpeg.length, performance.now()];
    this.hasRoom = this.sentAt >= this.slowUntil;
    return this;
  }

  /** Takes the bytes that are still on their way to it. One picture may be, and a second makes it late. */
  noteQueue(bytes: number): void {
    if (bytes > 1.5 * this.lastBytes) this.slowUntil = performance.now() + SLOW_MS;
    this.hasRoom = bytes <= 1.5 * this.lastBytes;
  }
}
