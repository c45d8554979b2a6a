import type { Request, Response } from "express";
import type { NodeAPI } from "node-red";
import { AvrcamError, asError, codeOf } from "../../base/errors";

export type Handler = (request: Request, response: Response) => Promise<unknown>;

/** The only way that a route is added, so that none lacks its permission. A handler's result is sent as JSON. */
export interface Router {
  /** GET, for users with avrcam.read. */
  read(path: string, handle: Handler): void;
  /** POST, for users with avrcam.write. */
  write(path: string, handle: Handler): void;
}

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
      .then((result) => response.headersSent || response.json(result))
      .catch((thrown: unknown) => {
        const code = codeOf(thrown);
        // A download that fails halfway must not look complete.
        if (response.headersSent) response.destroy();
        else response.status(HTTP_STATUSES[code ?? ""] ?? 500).json({ code, message: asError(thrown).message });
      });
  };
}

export function adminRouter({ httpAdmin, auth }: NodeAPI): Router {
  return {
    read: (path, handle) => httpAdmin.get(`/avrcam/${path}`, auth.needsPermission("avrcam.read"), answering(handle)),
    write: (path, handle) => httpAdmin.post(`/avrcam/${path}`, auth.needsPermission("avrcam.write"), answering(handle)),
  };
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
