export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be";

/** Our files start with an ASCII character, so a zero byte gives UTF-16 away even with no byte-order mark. */
export function detectEncoding([first, second]: Uint8Array): TextEncoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** Drops a byte-order mark. Undefined if the bytes are not text in that encoding, as after saving in a legacy code page. */
export function decodeText(bytes: Uint8Array, encoding: TextEncoding): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
