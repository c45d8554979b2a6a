import { AvrcamError } from "../../base/errors";
import { listAvFoundation } from "./avfoundation";
import { listDshow } from "./dshow";
import { listRpicam, rpicamDevice } from "./rpicam";
import { listV4l2, v4l2Device } from "./v4l2";
import { subjectOf, UNPLUGGED, type Webcam } from "./webcam";

/** The cameras of this computer. Rejects where listing them needs a program that is missing. */
export async function listWebcams(signal?: AbortSignal, platform = process.platform): Promise<Webcam[]> {
  if (platform === "darwin") return listAvFoundation(signal);
  if (platform === "win32") return listDshow(signal);
  return [...(await listV4l2()), ...(await listRpicam(signal))];
}

/** By its id, its path or its name; with none, the first. Only what was listed, a number or an absolute path reaches a program. */
export async function findWebcam(
  wanted: string | undefined,
  signal: AbortSignal,
  platform = process.platform,
): Promise<Webcam> {
  const module = /^rpicam:(\d+)$/.exec(wanted ?? "");
  if (module) return rpicamDevice(Number(module[1]));
  if (wanted?.startsWith("/") && platform === "linux")
    return (await listV4l2()).find(({ id }) => id === wanted) ?? v4l2Device(wanted);
  const devices = await listWebcams(signal, platform);
  const found = wanted === undefined ? devices[0] : devices.find(({ name }) => name === wanted);
  if (found) return found;
  const others = devices.length > 0 ? ` Found: ${devices.map(({ name }) => `"${name}"`).join(", ")}.` : "";
  const message =
    wanted === undefined ? "This computer has no camera. Plug one in." : `${subjectOf(wanted)} ${UNPLUGGED}${others}`;
  throw new AvrcamError("NOT_CONNECTED", message);
}
