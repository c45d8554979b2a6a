import { quote } from "../../base/validate";
import { badPicture, readAsText } from "./formats";
import { checkByteCount } from "./limits";
import { bytesOf } from "./payload";

// A comment may hold a few replacement characters, but of compressed data that is read as text they are over a third.
const MOST_REPLACED = 16;

const wasDestroyed = (text: string): boolean => text.slice(0, 4096).split("\uFFFD").length - 1 > MOST_REPLACED;

/** The bytes of one piece of a stream. */
export function readChunk(payload: unknown): Buffer {
  // The exec node turns a chunk into text if it happens to be valid UTF-8, which loses nothing.
  if (typeof payload === "string" && wasDestroyed(payload)) throw readAsText();
  const bytes = typeof payload === "string" ? Buffer.from(payload) : bytesOf(payload);
  if (!bytes)
    throw badPicture(
      `The payload is ${quote(payload)}, not a piece of an MJPEG stream. Send Buffers, or turn the MJPEG setting off.`,
    );
  checkByteCount(bytes.length);
  return bytes;
}
