import { readFile } from "node:fs/promises";
import type { Socket } from "node:net";

const TABLES = { IPv4: "/proc/net/tcp", IPv6: "/proc/net/tcp6" };

const portIn = (port = 0): string => port.toString(16).toUpperCase().padStart(4, "0");

/**
 * The bytes that the system has taken from each socket and not yet delivered. It takes megabytes, which on a slow link
 * are many seconds of video, and Node.js has no call that tells or limits that. Only Linux does; elsewhere all are 0.
 */
export async function sendQueuesOf(sockets: readonly Socket[]): Promise<number[]> {
  const used = Object.entries(TABLES).filter(([family]) => sockets.some(({ localFamily }) => localFamily === family));
  const table = (await Promise.all(used.map(([, path]) => readFile(path, "latin1").catch(() => "")))).join("");
  return sockets.map(({ localPort, remotePort }) => {
    const row = new RegExp(`:${portIn(localPort)} \\w+:${portIn(remotePort)} 01 (\\w+):`).exec(table);
    return Number.parseInt(row?.[1] ?? "0", 16);
  });
}
