import { invalid } from "../../base/errors";
import { type Fields, readNumber, readText } from "../../base/validate";

export interface UrlSettings {
  /** Without its user name and password. */
  url: URL;
  /** "user:password" for basic authentication. */
  auth: string | undefined;
  pollInterval: number;
}

export const readUrlSetting = {
  url(value: unknown): URL {
    const text = readText(value, "url", "the address of an MJPEG stream or a JPEG");
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (url?.protocol === "http:" || url?.protocol === "https:") return url;
    // The address is not quoted, since it may hold a password.
    throw invalid(
      "url must be an address that starts with http:// or https://. For RTSP, use ffmpeg and the MJPEG setting.",
    );
  },
  pollInterval: (value: unknown): number => readNumber(value, "pollInterval", { min: 10, max: 86_400_000 }, 100),
};

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function readUrlSettings(fields: Fields, credentials: Fields): UrlSettings {
  const url = readUrlSetting.url(fields.url);
  const user = credentials.user || unescaped(url.username);
  const password = credentials.password || unescaped(url.password);
  url.username = "";
  url.password = "";
  const auth = user || password ? `${user}:${password}` : undefined;
  return { url, auth, pollInterval: readUrlSetting.pollInterval(fields.pollInterval) };
}
