import type { ServerResponse } from "node:http";
import { Alarm } from "../base/alarm";
import { asError } from "../base/errors";
import { sendQueuesOf } from "./send-queues";
import { NOT_STORED, STREAM_HEADERS, Viewer } from "./viewer";

/** Where a broadcast's pictures come from. */
export interface Program {
  maxRate: number;
  /** Tells when there is something new to show, until what it returns is called. */
  follow(onChange: () => void): () => void;
  /** It may reject, but must not throw at once. */
  encode(): Promise<Buffer>;
  onAudience(viewers: number): void;
  onProblem(cause: Error): void;
}

export const MOST_VIEWERS = 16;

// With nothing new, the picture is sent again: soon, since some browsers show only the one before the last, and then for
// its caption's clock.
const REPEAT_MS = { first: 200, later: 1000 };
const QUEUE_LOOK_MS = { usual: 500, ifSlow: 70 };
// A program that fetches single pictures keeps the camera tracking from one to the next.
const LINGER_MS = 5000;

function refuse(response: ServerResponse, reason: string): void {
  response
    .writeHead(503, { "Content-Type": "text/plain; charset=utf-8", "Retry-After": "5", ...NOT_STORED })
    .end(reason);
}

/** The audience at one address. Each picture is encoded once for all, and none while nobody watches. */
export class Broadcast {
  private program: Program | undefined;
  private readonly viewers = new Set<Viewer>();
  /** Requests for a single picture. */
  private readonly askers = new Set<ServerResponse>();
  private stopFollowing: (() => void) | undefined;
  private readonly nextPicture = new Alarm(() => void this.send());
  private readonly nextLook = new Alarm(() => void this.lookAtQueues());
  private readonly linger = new Alarm(() => this.viewers.size === 0 && this.rest());
  private hasNews = false;
  private isEncoding = false;
  private hasFailed = false;
  private allowedAt = 0;

  /** The viewers stay while there is no program, as during a deploy: an `<img>` would not come back by itself. */
  play(program: Program | undefined): void {
    this.rest();
    this.program = program;
    this.onAudience();
  }

  addViewer(response: ServerResponse): void {
    if (!this.admits(response)) return;
    if (response.req.method === "HEAD") {
      response.writeHead(200, STREAM_HEADERS).end();
      return;
    }
    const viewer = new Viewer(response);
    this.viewers.add(viewer);
    response.on("close", () => this.viewers.delete(viewer) && this.onAudience());
    this.onAudience();
  }

  addAsker(response: ServerResponse): void {
    if (!this.admits(response)) return;
    this.askers.add(response);
    response.on("close", () => this.askers.delete(response));
    this.onAudience();
  }

  /** For the picture that stays on the viewers' screens when the program ends. Twice, for browsers that are one behind. */
  announce(picture: Buffer | undefined): void {
    if (picture && !this.program) for (const viewer of this.viewers) viewer.write(picture).write(picture);
  }

  close(): void {
    this.play(undefined);
    for (const { response } of this.viewers) {
      const { socket } = response;
      response.end(() => socket?.end());
      setTimeout(() => socket?.destroy(), REPEAT_MS.later).unref();
    }
    for (const asker of this.askers) refuse(asker, "This stream has ended.");
    this.viewers.clear();
    this.askers.clear();
  }

  private admits(response: ServerResponse): boolean {
    if (this.viewers.size + this.askers.size < MOST_VIEWERS) return !response.destroyed;
    refuse(response, `This stream has ${MOST_VIEWERS} viewers already, which is the most. Close one of them.`);
    return false;
  }

  private onAudience(): void {
    const { program } = this;
    if (!program) return;
    program.onAudience(this.viewers.size);
    if (this.viewers.size + this.askers.size === 0) {
      this.rest();
      return;
    }
    this.stopFollowing ??= program.follow(this.onChange);
    if (this.viewers.size === 0) this.linger.set(LINGER_MS);
    if (!this.nextLook.isSet) this.nextLook.set(QUEUE_LOOK_MS.ifSlow);
    this.onChange();
  }

  private rest(): void {
    this.stopFollowing?.();
    this.stopFollowing = undefined;
    for (const alarm of [this.nextPicture, this.nextLook, this.linger]) alarm.clear();
  }

  private readonly onChange = (): void => {
    this.hasNews = true;
    if (!this.isEncoding) this.nextPicture.set(Math.max(0, this.allowedAt - performance.now()));
  };

  private async send(): Promise<void> {
    const { program, hasNews } = this;
    if (!program || this.viewers.size + this.askers.size === 0) return;
    const interval = 1000 / program.maxRate;
    // Half an interval of credit keeps a camera's jitter from costing pictures.
    this.allowedAt = Math.max(this.allowedAt, performance.now() - interval / 2) + interval;
    [this.hasNews, this.isEncoding] = [false, true];
    const askers = [...this.askers];
    const jpeg = await program.encode().catch(asError);
    this.isEncoding = false;
    if (jpeg instanceof Error && !this.hasFailed) program.onProblem(jpeg);
    this.hasFailed = jpeg instanceof Error;
    for (const asker of askers.filter((each) => this.askers.delete(each))) {
      if (jpeg instanceof Error) refuse(asker, jpeg.message);
      else
        asker.writeHead(200, { "Content-Type": "image/jpeg", "Content-Length": jpeg.length, ...NOT_STORED }).end(jpeg);
    }
    for (const viewer of this.viewers) {
      if (jpeg instanceof Error) viewer.response.destroy();
      // It must not cover the picture that says that its program has ended.
      else if (program === this.program) viewer.offer(jpeg);
    }
    if (this.hasNews) this.onChange();
    else if (this.viewers.size > 0)
      this.nextPicture.set(Math.max(interval, hasNews ? REPEAT_MS.first : REPEAT_MS.later));
  }

  private async lookAtQueues(): Promise<void> {
    const viewers = [...this.viewers].filter(({ response }) => response.socket);
    const queues = await sendQueuesOf(viewers.map(({ response }) => response.socket!));
    for (const [index, viewer] of viewers.entries()) viewer.noteQueue(queues[index]!);
    if (this.viewers.size > 0 && this.program)
      this.nextLook.set(viewers.some(({ isSlow }) => isSlow) ? QUEUE_LOOK_MS.ifSlow : QUEUE_LOOK_MS.usual);
  }
}
