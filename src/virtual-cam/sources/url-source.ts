import { get as getHttp, type IncomingMessage } from "node:http";
import { get as getHttps } from "node:https";
import { Alarm } from "../../base/alarm";
import { AvrcamError, codeOf, reasonOf } from "../../base/errors";
import { pause } from "../../base/keep-trying";
import { checkByteCount } from "../../vision/formats/limits";
import { MjpegSplitter } from "../../vision/formats/mjpeg-splitter";
import { readPayload } from "../../vision/formats/payload";
import type { Deliver, OpenSource } from "./source";
import type { UrlSettings } from "./url-settings";
import { readUrlSettings } from "./url-settings";

// Bytes alone do not count: a stream of something else must time out too.
const NO_PICTURE_MS = 10_000;
const MAX_REDIRECTS = 3;

/** Fetches pictures from an MJPEG stream, or polls an address that gives one picture. */
class UrlSource {
  constructor(
    private readonly settings: UrlSettings,
    private readonly deliver: Deliver,
    private readonly signal: AbortSignal,
  ) {}

  async run(): Promise<void> {
    while (!this.signal.aborted) {
      const startedAt = performance.now();
      await this.fetch();
      await pause(Math.max(0, startedAt + this.settings.pollInterval - performance.now()), this.signal);
    }
  }

  private async fetch(): Promise<void> {
    const attempt = new AbortController();
    const cancel = (): void => attempt.abort();
    const silence = new Alarm(cancel);
    this.signal.addEventListener("abort", cancel);
    silence.set(NO_PICTURE_MS);
    try {
      const response = await this.request(this.settings.url, MAX_REDIRECTS, attempt.signal);
      const isStream = /multipart|mjpe?g|motion-jpeg/i.test(response.headers["content-type"] ?? "");
      await (isStream ? this.readStream(response, silence) : this.readPicture(response));
    } catch (thrown) {
      if (thrown instanceof AvrcamError) throw thrown;
      if (attempt.signal.aborted) throw this.failure("sent no picture for 10 s. Check the camera and the address.");
      throw this.failure(`cannot be read (${codeOf(thrown) ?? reasonOf(thrown)}). Check the camera and the address.`);
    } finally {
      // A response that was refused halfway still holds its socket.
      cancel();
      silence.clear();
      this.signal.removeEventListener("abort", cancel);
    }
  }

  private async request(url: URL, redirectsLeft: number, signal: AbortSignal): Promise<IncomingMessage> {
    const get = url.protocol === "https:" ? getHttps : getHttp;
    // Small cameras' servers bend HTTP's rules, and have few sockets to keep alive.
    const options = { auth: this.settings.auth, signal, agent: false, insecureHTTPParser: true };
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      get(url, options, resolve).on("error", reject),
    );
    const { statusCode, headers } = response;
    if (statusCode === 200) return response;
    response.destroy();
    if (statusCode === 401 || statusCode === 403) {
      throw this.failure(
        `refused the login (HTTP ${statusCode}). Enter the camera's user name and password, and let it take basic authentication.`,
      );
    }
    if (!headers.location) throw this.failure(`answered HTTP ${statusCode}. Check the address.`);
    const target = new URL(headers.location, url);
    // Only the host that the user named is contacted, and only it gets the password.
    if (target.origin === url.origin && redirectsLeft > 0) return this.request(target, redirectsLeft - 1, signal);
    throw this.failure(`redirects to ${target.origin}${target.pathname}. Enter that address if it is the camera.`);
  }

  private async readStream(response: AsyncIterable<Buffer>, silence: Alarm): Promise<void> {
    const splitter = new MjpegSplitter();
    for await (const chunk of response) {
      for (const picture of splitter.push(chunk)) {
        silence.set(NO_PICTURE_MS);
        // Not awaited: a stream that is read slowly falls behind in the network's buffers. The feed drops instead.
        void this.deliver(picture);
      }
    }
    throw this.failure("ended its stream. It reconnects by itself.");
  }

  private async readPicture(response: IncomingMessage): Promise<void> {
    checkByteCount(Number(response.headers["content-length"] ?? 0));
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      length += chunk.length;
      checkByteCount(length);
      chunks.push(chunk);
    }
    const body = Buffer.concat(chunks);
    // A login page instead of a picture is an outage, to be told once and backed off from.
    readPayload(body);
    await this.deliver(body);
  }

  private failure(explanation: string): AvrcamError {
    // No query, which may hold a token.
    const { origin, pathname } = this.settings.url;
    return new AvrcamError("NOT_CONNECTED", `${origin}${pathname} ${explanation}`);
  }
}

export const openUrl: OpenSource = (fields, { credentials }) => {
  const settings = readUrlSettings(fields, credentials);
  return { interval: settings.pollInterval, run: (deliver, signal) => new UrlSource(settings, deliver, signal).run() };
};
