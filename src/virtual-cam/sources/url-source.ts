import type { Size } from "../../base/geometry";
import { pause } from "../../base/keep-trying";
import { readBoolean } from "../../base/validate";
import { readAddress } from "../http/address";
import { HttpCamera } from "../http/http-camera";
import { LoginGuard } from "../http/login-guard";
import type { Recipient } from "../programs/capture";
import { playHttpVideo } from "./http-video";
import { playRtsp } from "./rtsp";
import { readSourceSetting, USUAL_TIMEOUT } from "./settings";
import type { Deliver, OpenSource } from "./source";

async function poll(camera: HttpCamera, interval: number, limit: Partial<Size>, recipient: Recipient): Promise<void> {
  const { deliver, signal } = recipient;
  while (!signal.aborted) {
    const startedAt = performance.now();
    let shown: unknown;
    // Not awaited at once: a stream that is read slowly falls behind in the network's buffers. The feed drops instead.
    const video = await camera.fetch((file) => {
      shown = deliver(file);
    }, signal);
    if (video) await playHttpVideo(camera, video, limit, recipient);
    await shown;
    await pause(Math.max(0, startedAt + interval - performance.now()), signal);
  }
}

export const openUrl: OpenSource = (fields, { credentials, limit }) => {
  const address = readAddress(fields.url, credentials);
  const isRtsp = address.url.protocol.startsWith("rtsp");
  const interval = isRtsp ? 0 : readSourceSetting.pollInterval(fields.pollInterval);
  const settings = {
    ...address,
    limit,
    timeout: readSourceSetting.timeout(fields.timeout) ?? Math.max(USUAL_TIMEOUT, interval),
    verifyCertificate: readBoolean(fields.verifyCertificate, "verifyCertificate", true),
  };
  const loginGuard = new LoginGuard(address.url);
  const camera = new HttpCamera(settings, loginGuard);
  return {
    interval,
    async run(deliver, signal): Promise<void> {
      await loginGuard.waitForTurn(signal);
      const onPicture: Deliver = (picture, delivery) => {
        loginGuard.noteSuccess();
        return deliver(picture, delivery);
      };
      const recipient = { deliver: onPicture, timeout: settings.timeout, signal };
      await (isRtsp ? playRtsp(settings, loginGuard, recipient) : poll(camera, interval, limit, recipient));
    },
  };
};
