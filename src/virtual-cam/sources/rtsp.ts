import { once } from "node:events";
import { withDeadline } from "../../base/deadline";
import type { Size } from "../../base/geometry";
import { type Login, publicNameOf } from "../http/address";
import { cameraFailure, connectTo, explainNetworkFailure, STREAM_ENDED } from "../http/connect";
import type { HttpSettings } from "../http/http-camera";
import type { LoginGuard } from "../http/login-guard";
import { CaptureFailure, type Recipient } from "../programs/capture";
import { captureWithFfmpeg } from "../programs/ffmpeg";

export interface RtspSettings extends HttpSettings {
  limit: Partial<Size>;
}

const PLAYLIST = ["-f", "concat", "-safe", "0", "-protocol_whitelist", "pipe,fd,rtsp,rtsps,rtp,srtp,udp,tcp,tls"];
// A decoder's threads each hold a picture back.
const ARGS = [...PLAYLIST, "-probesize", "32", "-threads", "1", "-i", "pipe:0"];
const REFUSED = /40[13] (Unauthorized|Forbidden)/i;
// ffmpeg cuts off what is longer.
const LONGEST_LOGIN = 127;
const FAILURES = [
  [/404 Not Found/i, "has no stream at that path. Look the address up in the camera's manual."],
  [/Connection refused/i, "refused the connection. Check that the camera is on, and the port."],
  [/resolve hostname/i, "is not a known host. Correct the address."],
  [/No route|unreachable|timed out/i, "cannot be reached. Check the camera and the network."],
  [/Not Enough Bandwidth|Service Unavailable/i, "serves too many viewers already. Close one of them."],
] as const;

/** Escapes only what ffmpeg would misread, since it has little room for a login. */
function userInfoOf({ user, password }: Login): string {
  const escaped = (text: string): string => text.replace(/[^!-~]+|[%/?#@:+[\]]/g, encodeURIComponent);
  return `${escaped(user)}:${escaped(password)}`;
}

/** The address goes to ffmpeg as a playlist on its standard input, so that the password is not in the process list. */
function playlistOf({ url, login, verifyCertificate }: RtspSettings, isOld: boolean): string {
  const user = login ? `${userInfoOf(login)}@` : "";
  const address = `${url.protocol}//${user}${url.host}${url.pathname}${url.search}`.replaceAll("'", "'\\''");
  // A small probe gives the first picture sooner. Before version 5 a playlist takes no options, and UDP is tried first.
  const usual = ["rtsp_flags prefer_tcp", "allowed_media_types video", "probesize 32"];
  const options = isOld ? [] : [...usual, ...(verifyCertificate ? [] : ["tls_verify 0"])];
  const lines = ["ffconcat version 1.0", `file '${address}'`, ...options.map((option) => `option ${option}`)];
  return `${lines.join("\n")}\n`;
}

/** What the camera asks a stranger for. Empty if it does not say. */
function challengeOf({ url, timeout, verifyCertificate }: RtspSettings, outer: AbortSignal): Promise<string> {
  return withDeadline(timeout, outer, async ({ signal }) => {
    const socket = await connectTo(url, verifyCertificate, signal);
    socket.write(`DESCRIBE ${url.href} RTSP/1.0\r\nCSeq: 1\r\nAccept: application/sdp\r\n\r\n`);
    const [answer] = await once(socket, "data", { signal });
    return String(answer);
  }).catch(() => "");
}

/** A right login is refused too, where ffmpeg cannot send it. */
async function explainRefusal(settings: RtspSettings, loginGuard: LoginGuard, signal: AbortSignal): Promise<Error> {
  const { url, login } = settings;
  const refusal = loginGuard.noteRefusal(login !== undefined);
  if (login && userInfoOf(login).length > LONGEST_LOGIN)
    return cameraFailure(
      url,
      "has a login that is too long for ffmpeg. Give the camera a shorter password, of letters and digits.",
    );
  if (login && /algorithm="?SHA/i.test(await challengeOf(settings, signal)))
    return cameraFailure(
      url,
      "asks for a SHA-256 login, and ffmpeg knows only MD5. Set the camera's RTSP digest to MD5, and deploy.",
    );
  return refusal;
}

/** Most versions of ffmpeg check no certificate, so it is checked beforehand. */
async function checkCertificate({ url, timeout }: RtspSettings, outer: AbortSignal): Promise<void> {
  await withDeadline(timeout, outer, ({ signal }) => connectTo(url, true, signal)).catch((thrown: unknown) => {
    throw explainNetworkFailure(url, thrown);
  });
}

export async function playRtsp(settings: RtspSettings, loginGuard: LoginGuard, recipient: Recipient): Promise<never> {
  const { url, limit, verifyCertificate } = settings;
  if (url.protocol === "rtsps:" && verifyCertificate) await checkCertificate(settings, recipient.signal);
  const inputOf = (isOld: boolean): string => playlistOf(settings, isOld);
  try {
    await captureWithFfmpeg({ subject: publicNameOf(url), failures: FAILURES, limit, args: ARGS, inputOf }, recipient);
  } catch (thrown) {
    const isRefusal = thrown instanceof CaptureFailure && thrown.says(REFUSED);
    throw isRefusal ? await explainRefusal(settings, loginGuard, recipient.signal) : thrown;
  }
  throw cameraFailure(url, STREAM_ENDED);
}
