import { quote } from "../../base/validate";
import { badPicture, readAsText } from "./formats";
import { checkByteCount } from "./limits";
import { bytesOf } from "./payload";

/** The bytes of one piece of a stream. */
export function readChunk(payload: unknown): Buffer {
  // The exec node turns a chunk into text if it happens to be valid UTF-8, which loses nothing. Text with several
  // replacement characters was not valid, and is past saving.
  if (typeof payload === "string" && payload.indexOf("\uFFFD") !== payload.lastIndexOf("\uFFFD")) throw readAsText();
  const bytes = typeof payload === "string" ? Buffer.from(payload) : bytesOf(payload);
  if (!bytes)
    throw badPicture(
      `The payload is ${quote(payload)}, not a piece of an MJPEG stream. Send Buffers, or turn the MJPEG setting off.`,
    );
  checkByteCount(bytes.length);
  return bytes;
}
