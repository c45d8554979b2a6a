import { once } from "node:events";
import { createServer } from "node:net";
import { AvrcamError, codeOf, reasonOf } from "../../base/errors";
import { keepTrying, Outage } from "../../base/keep-trying";
import type { Camera } from "../../core/camera/camera";
import type { Link } from "../../core/link/link";
import { serialConnector } from "../../core/link/serial";
import { socketLink } from "../../core/link/tcp";
import { type ColorMap, mapFromColors } from "../../core/protocol/color-map";
import { BAUD_RATE } from "../../core/protocol/messages";
import { bySlot, fromSlots, isRgbColor } from "../../vision/color/color";
import { sharedPixel } from "../../vision/color/overlap";
import type { ShowableCamera } from "../view/view";
import { ReplayDevice } from "./replay-device";
import { ServedDevice } from "./served-device";
import type { ServeSettings, Tcp } from "./settings";

/** A robot may rely on the map in a camera's EEPROM, so the device starts with the colors that the firmware can hold. */
function storedMapOf({ colors }: Camera): ColorMap {
  const ranged = colors.filter(isRgbColor);
  const kept = ranged.filter((color, index) => !ranged.slice(0, index).some((earlier) => sharedPixel(earlier, color)));
  return mapFromColors(fromSlots(bySlot(colors).map((color) => kept.find((candidate) => candidate === color))));
}

async function serveSerial(device: ServedDevice, path: string, outage: Outage, signal: AbortSignal): Promise<void> {
  const loss = new AbortController();
  const connector = serialConnector(path, BAUD_RATE, "an avrcam-virtual node");
  const link = await connector.open(
    { onData: (bytes) => device.receive(bytes), onLost: (cause) => loss.abort(cause) },
    signal,
  );
  outage.end();
  device.attach(link);
  if (!signal.aborted) await once(loss.signal, "abort", { signal }).catch(() => {});
  device.detach();
  await link.close();
  loss.signal.throwIfAborted();
}

async function serveTcp(device: ServedDevice, { host, port }: Tcp, outage: Outage, signal: AbortSignal): Promise<void> {
  let client: Link | undefined;
  const dropClient = (): void => {
    device.detach();
    void client?.close();
    client = undefined;
  };
  // The newest client wins: one that has rebooted must not be locked out by its own dead connection.
  const server = createServer((socket) => {
    dropClient();
    client = socketLink(socket, "the client", { onData: (bytes) => device.receive(bytes), onLost: dropClient });
    device.attach(client);
  });
  try {
    await once(server.listen(port, host), "listening");
    outage.end();
    await once(server, "close", { signal });
  } catch (thrown) {
    const cure =
      codeOf(thrown) === "EADDRINUSE"
        ? "Another program has that port: choose another."
        : 'Check Address and Port under "Stand in for an AVRcam".';
    throw new AvrcamError(
      "NOT_CONNECTED",
      `The virtual camera cannot serve on ${host}:${port} (${reasonOf(thrown)}). ${cure}`,
    );
  } finally {
    dropClient();
    await new Promise((resolve) => server.close(resolve));
  }
}

/** Answers another host as an AVRcam until the signal aborts, and resolves once the port is free. Never rejects. */
export async function serve(
  camera: ShowableCamera,
  settings: ServeSettings,
  onProblem: (cause: Error) => void,
  signal: AbortSignal,
): Promise<void> {
  if (settings.serve === "none") return;
  const device = camera.view ? new ServedDevice(camera.view.supply, storedMapOf(camera)) : new ReplayDevice(camera);
  const outage = new Outage(onProblem);
  const attempt = (): Promise<void> =>
    settings.serve === "tcp"
      ? serveTcp(device, settings, outage, signal)
      : serveSerial(device, settings.path, outage, signal);
  await keepTrying(attempt, outage, signal);
}
