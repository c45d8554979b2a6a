import type { Size } from "../../base/geometry";
import { publicNameOf } from "../http/address";
import { STREAM_ENDED } from "../http/connect";
import type { HttpCamera, Video } from "../http/http-camera";
import { Relay } from "../http/relay";
import { CaptureFailure, type Recipient } from "../programs/capture";
import { captureWithFfmpeg } from "../programs/ffmpeg";

const FAILURES = [
  [
    /Invalid data|moov atom|matches no streams|not on whitelist/i,
    "is no picture or video that can be read. Check the address.",
  ],
] as const;
// What ffmpeg may take an unknown video for. None of these names other addresses, as a playlist does.
const PLAIN_FORMATS =
  "mpegts,mpeg,mpegvideo,mov,matroska,flv,live_flv,avi,asf,ogg,nut,ivf,obu,h264,hevc,m4v,mjpeg,dhav,mxf,dv,rm,yuv4mpegpipe";

/** Plays an HLS playlist, or an FLV, MP4 or other video, through a relay. Resolves at the end of one that has an end. */
export async function playHttpVideo(
  camera: HttpCamera,
  { container, isLive }: Video,
  limit: Partial<Size>,
  recipient: Recipient,
): Promise<void> {
  const relay = new Relay(camera);
  try {
    const address = await relay.open();
    // With the relay as its proxy and no other protocol, nothing in a playlist can lead ffmpeg elsewhere.
    const fence = ["-protocol_whitelist", "http,tcp,crypto", "-http_proxy", relay.origin];
    const pace = isLive ? ["-analyzeduration", "500000", "-threads", "1"] : ["-re"];
    const newest = container === "hls" ? ["-live_start_index", "-2"] : [];
    const format = container === "other" ? ["-format_whitelist", PLAIN_FORMATS] : ["-f", container];
    const args = [...fence, ...pace, ...newest, ...format, "-i", address];
    const job = { subject: publicNameOf(camera.settings.url), failures: FAILURES, limit, args, isRecorded: !isLive };
    await captureWithFfmpeg(job, recipient);
    if (isLive) throw camera.failure(STREAM_ENDED);
  } catch (thrown) {
    throw (thrown instanceof CaptureFailure && relay.failure) || thrown;
  } finally {
    relay.close();
  }
}
