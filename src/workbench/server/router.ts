import type { Request, Response } from "express";
import type { NodeAPI } from "node-red";
import { AvrcamError, asError, codeOf } from "../../base/errors";

type Handler = (request: Request, response: Response) => Promise<unknown>;

const HTTP_STATUSES: Record<string, number> = {
  INVALID_ARGUMENT: 400,
  UNSUPPORTED: 400,
  BAD_PICTURE: 422,
  BAD_FILE: 422,
  TOO_LARGE: 413,
  QUEUE_FULL: 429,
  NOT_CONNECTED: 409,
  NCK: 409,
  TIMEOUT: 409,
};

function answering(handle: Handler): (request: Request, response: Response) => void {
  return (request, response) => {
    response.set("Cache-Control", "no-store");
    handle(request, response)
      .then((result = {}) => response.headersSent || response.json(result))
      .catch((thrown: unknown) => {
        const code = codeOf(thrown);
        // A download that fails halfway must not look complete.
        if (response.headersSent) response.destroy();
        else response.status(HTTP_STATUSES[code ?? ""] ?? 500).json({ code, message: asError(thrown).message });
      });
  };
}

/** The only way that a route is added, so that none lacks its permission. A handler's result is sent as JSON. */
export class Router {
  constructor(private readonly RED: NodeAPI) {}

  read(path: string, handle: Handler): void {
    this.RED.httpAdmin.get(`/avrcam/${path}`, this.RED.auth.needsPermission("avrcam.read"), answering(handle));
  }

  write(path: string, handle: Handler): void {
    this.RED.httpAdmin.post(`/avrcam/${path}`, this.RED.auth.needsPermission("avrcam.write"), answering(handle));
  }
}

/** A request's bytes, up to `most`. */
export async function* bounded(chunks: AsyncIterable<Buffer>, most: number, cure: string): AsyncGenerator<Buffer> {
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > most) throw new AvrcamError("TOO_LARGE", `The file is over ${most / 2 ** 20} MB. ${cure}`);
    yield chunk;
  }
}
