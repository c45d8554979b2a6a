import type { Socket } from "node:net";
import { silence, type Watchdog, withDeadline } from "../../base/deadline";
import { AvrcamError } from "../../base/errors";
import { checkByteCount, MAX_PICTURE_BYTES } from "../../vision/formats/limits";
import { type Address, publicNameOf } from "./address";
import { Authenticator } from "./authenticator";
import { BodyReader, type Container } from "./body-reader";
import { cameraFailure, connectTo, explainNetworkFailure, STREAM_ENDED } from "./connect";
import type { LoginGuard } from "./login-guard";
import { type Answer, Dechunker, parseHead, unzipped } from "./response";

export interface HttpSettings extends Address {
  timeout: number;
  verifyCertificate: boolean;
}

/** What an address turns out to be that gives no JPEGs. */
export interface Video {
  container: Container;
  /** It comes at its own pace, unlike a file or a playlist. */
  isLive: boolean;
}

const MAX_REQUESTS = 6;
const MOST_COOKIES = 16;
// How long it waits for more after what looks like the end, since a length may be wrong and a socket left open.
const LINGER_MS = { afterLength: 150, afterPicture: 1000 };

/** A camera that gives an MJPEG stream, or one picture for each request. */
export class HttpCamera {
  private readonly authenticator: Authenticator;
  /** Some HLS servers give their parts only to whoever got the playlist. */
  private readonly cookies = new Map<string, string>();

  constructor(
    readonly settings: HttpSettings,
    private readonly loginGuard: LoginGuard,
  ) {
    this.authenticator = new Authenticator(settings.login);
  }

  /** Resolves after a single picture, or at once if it is a video. A stream goes on until it fails. */
  fetch(onPicture: (file: Buffer) => void, signal: AbortSignal): Promise<Video | undefined> {
    const { url, timeout } = this.settings;
    return withDeadline(timeout, signal, async (watchdog) => {
      try {
        return await this.read(await this.request(url, watchdog.signal), onPicture, watchdog);
      } catch (thrown) {
        throw watchdog.hasExpired() && !(thrown instanceof AvrcamError)
          ? silence(publicNameOf(url), timeout)
          : explainNetworkFailure(url, thrown);
      }
    });
  }

  /** Logs in and follows redirects. The connection lasts until the signal aborts. */
  async request(address: URL, signal: AbortSignal, range?: string): Promise<Answer> {
    const { authenticator } = this;
    let url = address;
    if (url.origin !== this.settings.url.origin)
      throw this.failure(
        `points to ${publicNameOf(url)}. Only the camera's own host is contacted, so enter an address there.`,
      );
    for (let requests = 1; ; requests++) {
      const socket = await connectTo(url, this.settings.verifyCertificate, signal);
      const answer = await this.get(socket, url, range);
      const { status, headers } = answer;
      this.keepCookies(headers.get("set-cookie"));
      if (status >= 200 && status < 300) {
        authenticator.noteSuccess();
        return answer;
      }
      socket.destroy();
      const location = status < 400 && headers.get("location");
      const mayGoOn = requests < MAX_REQUESTS;
      if (location) {
        const target = new URL(location, url);
        // Only the host that the user named is contacted, and only it gets the password.
        if (target.origin !== url.origin || !mayGoOn)
          throw this.failure(`redirects to ${publicNameOf(target)}. Enter that address if it is the camera.`);
        url = target;
        continue;
      }
      const isRefusal = status === 401 || status === 403;
      // Some cameras never ask for a login, and tell a stranger that there is no such page.
      const mayWantLogin = isRefusal || (status === 404 && !authenticator.hasTried);
      if (mayWantLogin && authenticator.noteRefusal(headers.get("www-authenticate")) && mayGoOn) continue;
      if (authenticator.isStumped)
        throw this.failure("asks for a kind of digest login that is not known here. Set it to MD5 or SHA-256.");
      throw isRefusal
        ? this.loginGuard.noteRefusal(authenticator.hasTried)
        : this.failure(`answered HTTP ${status}. Check the address.`);
    }
  }

  private keepCookies(header = ""): void {
    for (const [cookie, name = ""] of header.matchAll(/(?<=^|, )([\w.-]+)=[!-+\--:<-~]*/g)) {
      this.cookies.delete(name);
      this.cookies.set(name, cookie);
    }
    for (const oldest of [...this.cookies.keys()].slice(0, -MOST_COOKIES)) this.cookies.delete(oldest);
  }

  private async get(socket: Socket, url: URL, range?: string): Promise<Answer> {
    const uri = url.pathname + url.search;
    const login = this.authenticator.headerFor(uri);
    // Small cameras' servers have few sockets to keep alive.
    const lines = [
      `GET ${uri} HTTP/1.1`,
      `Host: ${url.host}`,
      "Connection: close",
      "User-Agent: node-red-contrib-avrcam",
      "Accept: */*",
      ...(this.cookies.size > 0 ? [`Cookie: ${[...this.cookies.values()].join("; ")}`] : []),
      ...(login ? [`Authorization: ${login}`] : []),
      ...(range ? [`Range: ${range}`] : []),
    ];
    socket.write(`${lines.join("\r\n")}\r\n\r\n`, "latin1");
    const chunks: AsyncIterableIterator<Buffer> = socket[Symbol.asyncIterator]();
    for (let start = Buffer.alloc(0); ; ) {
      const next = await chunks.next();
      if (next.done)
        throw this.failure("cannot be read: it hung up without an answer. Check the camera and the address.");
      start = Buffer.concat([start, next.value]);
      const parsed = parseHead(start);
      if (!parsed) continue;
      async function* body(first: Buffer): AsyncGenerator<Buffer> {
        yield first;
        yield* chunks;
      }
      return unzipped({ ...parsed.head, body: body(parsed.rest), url });
    }
  }

  private async read(
    { headers, body }: Answer,
    onPicture: (file: Buffer) => void,
    { feed, hasExpired }: Watchdog,
  ): Promise<Video | undefined> {
    const announced = Number(headers.get("content-length"));
    const dechunker = new Dechunker();
    const reader = new BodyReader((file) => {
      // Bytes alone do not count: a stream of something else must time out too.
      feed();
      onPicture(file);
    });
    const isSingle = (): boolean => reader.format === "JPEG" && reader.pictures === 1;
    const videoOf = (container: Container): Video => ({ container, isLive: container !== "hls" && !announced });
    let isLingering = false;
    try {
      for await (const bytes of body) {
        for (const part of dechunker.push(bytes)) reader.push(part);
        if (reader.container) return videoOf(reader.container);
        const hasLength = reader.length >= announced && announced > 0;
        if (dechunker.hasEnded || (hasLength && isSingle())) break;
        const mayBeOver = isSingle() || (hasLength && reader.pictures === 0);
        isLingering = mayBeOver || (announced > MAX_PICTURE_BYTES && reader.length === 0);
        if (isLingering) feed(hasLength ? LINGER_MS.afterLength : LINGER_MS.afterPicture);
      }
    } catch (thrown) {
      // A camera may reset the connection instead of closing it.
      const isOver = hasExpired() ? isLingering : isSingle();
      if (!isOver && !(hasExpired() && reader.pictures === 0 && reader.length > 0)) throw thrown;
    }
    if (reader.length === 0) checkByteCount(announced);
    reader.end();
    if (reader.container) return videoOf(reader.container);
    if (reader.pictures === 0)
      throw this.failure("sent data, but no picture came. Set its stream to MJPEG, or use its rtsp:// address.");
    if (reader.pictures > 1) throw this.failure(STREAM_ENDED);
    return undefined;
  }

  failure(explanation: string): Error {
    return cameraFailure(this.settings.url, explanation);
  }
}
