import { connect, type Socket } from "node:net";
import { type AvrcamError, codeOf, reasonOf } from "../../base/errors";
import { exclusive } from "./exclusive";
import { type Connector, type Link, type LinkEvents, notConnected } from "./link";

const CONNECT_TIMEOUT_MS = 3000;
// A passive camera never writes, so only keep-alive notices that its peer is gone.
const KEEP_ALIVE_MS = 3000;
// After a jam a network hands over thousands of packets at once, and other flows must run in between.
const MOST_BYTES_A_TURN = 2048;

function explainConnectFailure(address: string, thrown: unknown): AvrcamError {
  const explanations: Record<string, string> = {
    ECONNREFUSED: "refused the connection. Start the serial bridge there, or correct the port.",
    ENOTFOUND: "is not a known host. Correct the host name.",
  };
  const explanation =
    explanations[codeOf(thrown) ?? ""] ?? `cannot be reached (${reasonOf(thrown)}). Check the host and the network.`;
  return notConnected(`${address} ${explanation}`);
}

/** Makes a link of a connected socket. */
export function socketLink(socket: Socket, address: string, events: LinkEvents): Link {
  let isOver = false;
  socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
  socket.on("data", (bytes: Buffer) => {
    if (isOver) return;
    if (bytes.length >= MOST_BYTES_A_TURN) {
      socket.pause().unshift(bytes.subarray(MOST_BYTES_A_TURN));
      setImmediate(() => socket.resume());
    }
    events.onData(bytes.subarray(0, MOST_BYTES_A_TURN));
  });
  // Every error is followed by "close".
  socket.on("error", () => {});
  socket.on("close", () => {
    if (isOver) return;
    isOver = true;
    events.onLost(notConnected(`The connection to ${address} was cut. Check the bridge; it reconnects by itself.`));
  });
  return {
    get backlog(): number {
      return socket.writableLength;
    },
    write: (bytes) => void socket.write(bytes),
    close: async () => {
      isOver = true;
      socket.destroy();
    },
  };
}

function openTcp(host: string, port: number, events: LinkEvents, signal: AbortSignal): Promise<Link> {
  const address = `${host}:${port}`;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const socket = connect({ host, port });
    const abort = (): void => void socket.destroy(new Error("canceled"));
    const timer = setTimeout(() => socket.destroy(new Error("no answer")), CONNECT_TIMEOUT_MS);
    const stopWaiting = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
    };
    signal.addEventListener("abort", abort);
    socket.once("error", (error) => {
      stopWaiting();
      reject(explainConnectFailure(address, error));
    });
    socket.once("connect", () => {
      stopWaiting();
      resolve(socketLink(socket, address, events));
    });
  });
}

export function tcpConnector(host: string, port: number, owner: string): Connector {
  const connector: Connector = {
    address: `${host}:${port}`,
    open: (events, signal) => openTcp(host, port, events, signal),
  };
  const name = host.toLowerCase();
  return exclusive(connector, owner, async () => `${name === "localhost" ? "127.0.0.1" : name}:${port}`);
}
