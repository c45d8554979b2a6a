import { withDeadline } from "../../base/deadline";
import type { Size } from "../../base/geometry";
import type { Address } from "../http/address";
import { publicNameOf } from "../http/address";
import { cameraFailure, connectTo, explainNetworkFailure } from "../http/connect";
import type { HttpSettings } from "../http/http-camera";
import type { LoginGuard } from "../http/login-guard";
import { CaptureFailure } from "../programs/capture";
import type { FfmpegJob } from "../programs/ffmpeg";
import { captureWithFfmpeg } from "../programs/ffmpeg";
export interface RtspSettings extends HttpSettings {
  limit: Partial<Size>;
}

const REFUSED = /40[13] (Unauthorized|Forbidden)/i;
const FAILURES = [
  [/404 Not Found/i, "has no stream at that path. Look the address up in the camera's manual."],
  [/Connection refused/i, "refused the connection. Check that the camera is on, and the port."],
  [/resolve hostname/i, "is not a known host. Correct the address."],
  [/No route|unreachable|timed out/i, "cannot be reached. Check the camera and the network."],
  [/Not Enough Bandwidth|Service Unavailable/i, "serves too many viewers already. Close one of them."],
] as const;

/** The address goes to ffmpeg as a playlist on its standard input, so that the password is not in the process list. */
function inputOf({ url, login }: Address, isOld: boolean): { args: string[]; input: string } {
  const user = login ? `${encodeURIComponent(login.user)}:${encodeURIComponent(login.password)}@` : "";
  const address = `${url.protocol}//${user}${url.host}${url.pathname}${url.search}`.replaceAll("'", "'\\''");
  // A small probe gives the first picture sooner. Before version 5 a playlist takes no options, and UDP is tried first.
  const options = isOld ? [] : ["rtsp_transport tcp", "allowed_media_types video", "probesize 32"];
  const lines = ["ffconcat version 1.0", `file '${address}'`, ...options.map((option) => `option ${option}`)];
  const protocols = "pipe,fd,rtsp,rtsps,rtp,srtp,udp,tcp,tls";
  // A decoder's threads each hold a picture back.
  const args = [
    "-f",
    "concat",
    "-safe",
    "0",
    "-protocol_whitelist",
    protocols,
    "-probesize",
    "32",
    "-threads",
    "1",
    "-i",
    "pipe:0",
  ];
  return { args, input: `${lines.join("\n")}\n` };
}

/** Most versions of ffmpeg check no certificate, so it is checked beforehand. */
async function checkCertificate({ url, timeout }: RtspSettings, outer: AbortSignal): Promise<void> {
  await withDeadline(timeout, outer, ({ signal }) => connectTo(url, true, signal)).catch((thrown: unknown) => {
    throw explainNetworkFailure(url, thrown);
  });
}

export async function playRtsp(
  settings: RtspSettings,
  loginGuard: LoginGuard,
  deliver: (picture: unknown) => void,
  signal: AbortSignal,
): Promise<never> {
  const { url, login, limit, timeout, verifyCertificate } = settings;
  if (url.protocol === "rtsps:" && verifyCertificate) await checkCertificate(settings, signal);
  const job: FfmpegJob = {
    subject: publicNameOf(url),
    failures: FAILURES,
    limit,
    inputOf: (isOld) => inputOf(settings, isOld),
  };
  await captureWithFfmpeg(job, { deliver, timeout, signal }).catch((thrown: unknown) => {
    throw thrown instanceof CaptureFailure && thrown.says(REFUSED)
      ? loginGuard.noteRefusal(login !== undefined)
      : thrown;
  });
  throw cameraFailure(url, "ended its stream. It reconnects by itself.");
}
