import { createRequire } from "node:module";
import { join } from "node:path";
import type { ErrorRequestHandler, RequestHandler } from "express";
import type { NodeAPI } from "node-red";
import { AvrcamError, invalid, reasonOf } from "../../src/base/errors";

/** The very copy that the http-in node uses. */
function coreLibrary({ settings }: NodeAPI, name: string): (options?: unknown) => RequestHandler {
  try {
    return createRequire(join(String(Reflect.get(settings, "coreNodesDir")), "index.js"))(name);
  } catch (thrown) {
    throw new AvrcamError(
      "UNSUPPORTED",
      `The stream needs Node-RED's own ${name} (${reasonOf(thrown)}). Install Node-RED again, and leave its coreNodesDir unset.`,
    );
  }
}

/** Puts around a handler what Node-RED's http-in node puts around its own, in the same order. */
export function asHttpIn(RED: NodeAPI, serve: RequestHandler): (RequestHandler | ErrorRequestHandler)[] {
  const { httpNodeMiddleware, httpNodeCors } = RED.settings;
  const middleware = [httpNodeMiddleware || []].flat(Infinity) as RequestHandler[];
  // Leaving one out could leave a login out.
  if (middleware.some((each) => typeof each !== "function"))
    throw invalid("httpNodeMiddleware in settings.js must be a function, or a list of functions.");
  const onError: ErrorRequestHandler = (error, { path }, response, _next) => {
    RED.log.warn(`The request for ${path} failed in httpNodeMiddleware or httpNodeCors: ${reasonOf(error)}`);
    if (response.headersSent) response.destroy();
    else response.sendStatus(500);
  };
  return [
    ...(middleware.length > 0 ? [coreLibrary(RED, "cookie-parser")(), ...middleware] : []),
    ...(httpNodeCors ? [coreLibrary(RED, "cors")(httpNodeCors)] : []),
    serve,
    onError,
  ];
}
