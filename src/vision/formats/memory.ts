import { AvrcamError } from "../../base/errors";
import { oneAtATime } from "../../base/one-at-a-time";

// With Node-RED itself and the pictures that wait, this keeps a computer with 512 MB going.
const MOST_BYTES = 170e6;
const HEAVY_BYTES = 16e6;

const inHeavyLine = oneAtATime();

/** Runs work on a picture that takes about `bytes` of memory. In the whole process, one heavy job runs at a time. */
export async function withMemory<T>(
  bytes: number,
  explain: (megabytes: number) => string,
  work: () => Promise<T>,
): Promise<T> {
  if (bytes > MOST_BYTES) throw new AvrcamError("TOO_LARGE", explain(Math.round(bytes / 1e6)));
  return bytes < HEAVY_BYTES ? work() : inHeavyLine(work);
}
