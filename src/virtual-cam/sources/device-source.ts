import { AvrcamError, asError } from "../../base/errors";
import type { SensorSettings } from "../../core/protocol/registers";
import { findWebcam } from "../webcams/find-webcam";
import { V4L2_SWITCHES } from "../webcams/v4l2";
import { subjectOf, type Webcam } from "../webcams/webcam";
import { readSourceSetting, USUAL_TIMEOUT } from "./settings";
import type { Deliver, OpenSource } from "./source";

export const openDevice: OpenSource = (fields, { limit, sensor, onWarning }) => {
  const wanted = readSourceSetting.device(fields.device);
  const wish = {
    ...readSourceSetting.captureSize(fields.captureSize),
    frameRate: readSourceSetting.frameRate(fields.frameRate),
    limit,
  };
  const timeout = readSourceSetting.timeout(fields.timeout) ?? USUAL_TIMEOUT;
  let running: { device: Webcam; signal: AbortSignal } | undefined;

  async function setSensor(settings: SensorSettings): Promise<void> {
    if (!running || V4L2_SWITCHES.every((key) => settings[key] === undefined)) return;
    const { device, signal } = running;
    if (device.setSensor) return device.setSensor(settings, signal);
    throw new AvrcamError(
      "UNSUPPORTED",
      `${subjectOf(device.name)} cannot lock its white balance or exposure from here. Keep the light steady, or use a USB camera on Linux.`,
    );
  }

  return {
    interval: 1000 / wish.frameRate,
    sensorSwitches: process.platform === "linux" && !wanted?.startsWith("rpicam:") ? V4L2_SWITCHES : [],
    setSensor,
    async run(deliver, signal): Promise<void> {
      const device = await findWebcam(wanted, signal);
      const onPicture = (...picture: Parameters<Deliver>): void => {
        void deliver(...picture);
        if (running) return;
        running = { device, signal };
        // Only now: a camera forgets its controls when it is unplugged, and some do when they start to stream.
        setSensor(sensor()).catch((thrown: unknown) => signal.aborted || onWarning(asError(thrown)));
      };
      try {
        await device.capture(wish, { deliver: onPicture, timeout, signal });
      } finally {
        running = undefined;
      }
      throw new AvrcamError(
        "NOT_CONNECTED",
        `${subjectOf(device.name)} stopped sending pictures. It is tried again by itself.`,
      );
    },
  };
};
