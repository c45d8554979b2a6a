export interface TextEncoding {
  name: "utf-8" | "utf-16le" | "utf-16be";
  /** The length of the byte-order mark. */
  markBytes: number;
}

/** Our files start with an ASCII character, so a zero byte gives UTF-16 away even with no byte-order mark. */
export function detectEncoding([first, second, third]: Uint8Array): TextEncoding {
  if (first === 0xff && second === 0xfe) return { name: "utf-16le", markBytes: 2 };
  if (first === 0xfe && second === 0xff) return { name: "utf-16be", markBytes: 2 };
  if (first === 0xef && second === 0xbb && third === 0xbf) return { name: "utf-8", markBytes: 3 };
  if (first && second === 0) return { name: "utf-16le", markBytes: 0 };
  return { name: first === 0 && second ? "utf-16be" : "utf-8", markBytes: 0 };
}

/** Undefined if the bytes are not text in that encoding, as after saving in a legacy code page. */
export function decodeText(bytes: Uint8Array, { name }: TextEncoding): string | undefined {
  try {
    return new TextDecoder(name, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
