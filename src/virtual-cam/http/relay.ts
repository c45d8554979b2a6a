import { createHmac, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream/promises";
import { AvrcamError } from "../../base/errors";
import { containerOf, SNIFFED_BYTES } from "./body-reader";
import { explainNetworkFailure } from "./connect";
import type { HttpCamera } from "./http-camera";
import { type Answer, bodyOf } from "./response";

const PASSED_HEADERS = ["content-length", "content-range", "accept-ranges"];
const LONGEST_PLAYLIST = 1024 * 1024;
// ffmpeg starts by opening every variant of a playlist.
const MOST_CONNECTIONS = 64;

/** Reads on until there are `least` bytes, or no more. */
async function readOn(start: Buffer, parts: AsyncIterator<Buffer>, least: number): Promise<Buffer> {
  const read = [start];
  for (let { length } = start; length < least; length += read.at(-1)!.length) {
    const next = await parts.next();
    if (next.done) break;
    read.push(next.value);
  }
  return Buffer.concat(read);
}

/**
 * Stands between ffmpeg and a camera, on this computer's loopback. Left alone, ffmpeg would follow a redirect or a
 * playlist to any host, take any certificate, and show the login in the process list.
 */
export class Relay {
  /** Why the camera last failed. ffmpeg only sees that the relay did. */
  failure: AvrcamError | undefined;
  private readonly key = randomBytes(32);
  private readonly server = createServer((request, response) => void this.serve(request, response));

  constructor(private readonly camera: HttpCamera) {}

  get origin(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** Resolves with the address that stands for the camera's. */
  async open(): Promise<string> {
    this.server.maxConnections = MOST_CONNECTIONS;
    // A connection that cannot be accepted is an error of the server. ffmpeg then fails, and is started again.
    this.server.on("error", () => {});
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    return `${this.origin}/${this.signatureOf("-")}/-/video`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  /** Only what is signed is fetched, so that no other program can use the camera's login through this. */
  private signatureOf(target: string): string {
    return createHmac("sha256", this.key).update(target).digest("base64url");
  }

  private rewritten(playlist: string, base: URL): string {
    const relayed = (uri: string): string => {
      const url = new URL(uri, base);
      const target = Buffer.from(url.href).toString("base64url");
      // ffmpeg checks a segment's ending, which may be that of its path or of its query.
      const [ofPath = ".ts", ofQuery] = [url.pathname, url.search].map((text) => /\.\w+$/.exec(text)?.[0]);
      return `${this.origin}/${this.signatureOf(target)}/${target}/part${ofPath}${ofQuery ? `?${ofQuery}` : ""}`;
    };
    const lines = playlist.split(/[\r\n\0]+/).map((line) => line.trim());
    const rewrite = (line: string): string =>
      line.startsWith("#")
        ? line.replace(/URI=("[^"]*"|[^,]*)/g, (_, uri: string) => `URI="${relayed(uri.replaceAll('"', ""))}"`)
        : relayed(line);
    return `${lines.filter(Boolean).map(rewrite).join("\n")}\n`;
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, signature, target = ""] = (request.url ?? "").replace(this.origin, "").split("/");
    if (signature !== this.signatureOf(target)) return void response.writeHead(403).end();
    const { url: own } = this.camera.settings;
    const stopper = new AbortController();
    response.on("close", () => stopper.abort());
    try {
      const url = target === "-" ? own : new URL(Buffer.from(target, "base64url").toString());
      await this.pass(await this.camera.request(url, stopper.signal, request.headers.range), response);
    } catch (thrown) {
      if (!stopper.signal.aborted || thrown instanceof AvrcamError) this.failure = explainNetworkFailure(own, thrown);
      response.destroy();
    }
  }

  private async pass(answer: Answer, response: ServerResponse): Promise<void> {
    const parts = bodyOf(answer);
    const start = await readOn(Buffer.alloc(0), parts, SNIFFED_BYTES);
    if (containerOf(start) === "hls") {
      const playlist = await readOn(start, parts, LONGEST_PLAYLIST + 1);
      if (playlist.length > LONGEST_PLAYLIST)
        throw this.camera.failure("has a playlist of over 1 MB. Use its RTSP address.");
      return void response.end(this.rewritten(playlist.toString(), answer.url));
    }
    const headers = [...answer.headers].filter(([name]) => PASSED_HEADERS.includes(name));
    response.writeHead(answer.status, Object.fromEntries(headers)).write(start);
    await pipeline(parts, response);
  }
}
