import type { NodeAPI } from "node-red";
import type { Fields } from "../../src/base/validate";

const MOST_COPIED_BYTES = 64 * 1024;
const BYTES_PER_VALUE = 32;

function isSmall(value: unknown): boolean {
  const found = new Set([value]);
  let bytes = 0;
  for (const part of found) {
    if (typeof part !== "object" || !part) continue;
    if (ArrayBuffer.isView(part)) bytes += part.byteLength;
    else if (Array.isArray(part) && part.length * BYTES_PER_VALUE > MOST_COPIED_BYTES) return false;
    else for (const inner of Object.values(part)) bytes += found.add(inner) && BYTES_PER_VALUE;
    if (bytes > MOST_COPIED_BYTES) return false;
  }
  return true;
}

/**
 * Returns a function that gives a new copy of `fields` as they are now, for a node that sends many messages for one.
 * A property over 64 kB is shared instead, as Node-RED shares `req` and `res`: it would be copied for every frame.
 */
export function copierOf({ util }: NodeAPI, fields: Fields): () => Fields {
  const isCopied = ([key, value]: [string, unknown]): boolean =>
    typeof value === "object" && key !== "req" && key !== "res" && isSmall(value);
  const copied = util.cloneMessage(Object.fromEntries(Object.entries(fields).filter(isCopied)));
  const shared = { ...fields };
  return Object.keys(copied).length > 0 ? () => ({ ...shared, ...util.cloneMessage(copied) }) : () => ({ ...shared });
}
