import { once } from "node:events";
import { connect as connectTcp, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { AvrcamError, codeOf, reasonOf } from "../../base/errors";
import { publicNameOf } from "./address";

const USUAL_PORTS: Record<string, number> = { "http:": 80, "https:": 443, "rtsp:": 554, "rtsps:": 322 };

export const STREAM_ENDED = "ended its stream. It reconnects by itself.";

function explanationOf(code: string, reason: string): string {
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code))
    return `has a certificate that cannot be trusted (${reason.split(/[:;]/)[0]}). If it is the camera's own, untick "Accept only a trusted certificate" (verifyCertificate).`;
  if (/ECONNREFUSED/.test(code)) return "refused the connection. Check that the camera is on, and the port.";
  if (/ENOTFOUND|EAI_AGAIN/.test(code)) return "is not a known host. Correct the address.";
  return `cannot be read (${code || reason}). Check the camera and the address.`;
}

export function explainNetworkFailure(url: URL, thrown: unknown): AvrcamError {
  if (thrown instanceof AvrcamError) return thrown;
  return cameraFailure(url, explanationOf(codeOf(thrown) ?? "", reasonOf(thrown)));
}

export function cameraFailure(url: URL, explanation: string): AvrcamError {
  return new AvrcamError("NOT_CONNECTED", `${publicNameOf(url)} ${explanation}`);
}

/** The socket is destroyed when the signal aborts. */
export async function connectTo(url: URL, verifyCertificate: boolean, signal: AbortSignal): Promise<Socket> {
  signal.throwIfAborted();
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const place = { host, port: Number(url.port || USUAL_PORTS[url.protocol]) };
  const isSecure = url.protocol.endsWith("s:");
  const socket = isSecure
    ? connectTls({ ...place, servername: isIP(host) ? undefined : host, rejectUnauthorized: verifyCertificate })
    : connectTcp(place);
  socket.on("error", () => {});
  signal.addEventListener("abort", () => socket.destroy(new Error("canceled")));
  await once(socket, isSecure ? "secureConnect" : "connect");
  return socket;
}
