import { readdir, realpath } from "node:fs/promises";
import { join } from "node:path";
import { loadSerialPort } from "./serial";

export interface PortChoice {
  path: string;
  /** The device's name, or empty. */
  label: string;
}

interface DetectedPort {
  path: string;
  manufacturer?: string | undefined;
  vendorId?: string | undefined;
  productId?: string | undefined;
}

const NXTCAM_USB_ID = "0403:abb8";
const DEVICE_FILE = /^(tty(USB|ACM|AMA)\d+|serial\d+|rfcomm\d+)$/;

async function detectPorts(): Promise<DetectedPort[]> {
  return (await loadSerialPort()).list();
}

function labelOf({ manufacturer, vendorId, productId }: DetectedPort): string {
  return `${vendorId}:${productId}`.toLowerCase() === NXTCAM_USB_ID ? "NXTCam" : (manufacturer ?? "");
}

async function pathsIn(folder: string, pattern = /./): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** The serial ports of this machine, with the names that survive a replug first. Never rejects. */
export async function listPorts(detect = detectPorts, deviceFolder = "/dev"): Promise<PortChoice[]> {
  // Detection needs udevadm, which Node-RED's Docker image lacks, and it omits the by-id links.
  const detected = await detect().catch(() => []);
  const labels = new Map(detected.map((port) => [port.path, labelOf(port)]));
  const stable = await pathsIn(join(deviceFolder, "serial", "by-id"));
  const paths = new Set([...stable, ...labels.keys(), ...(await pathsIn(deviceFolder, DEVICE_FILE))]);
  return Promise.all(
    [...paths].map(async (path) => ({
      path,
      label: labels.get(path) ?? labels.get(await realpath(path).catch(() => path)) ?? "",
    })),
  );
}
