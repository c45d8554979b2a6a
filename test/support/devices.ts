import { once } from "node:events";
import { createServer } from "node:net";
import { SerialPort } from "serialport";
import { FaithfulDevice } from "../../src/virtual-cam/device/faithful-device";
import { twoBoxes } from "./fixtures";
import { listen } from "./machine";

/** A device whose picture a test can change through `device.sees`. */
export function makeDevice(Device = FaithfulDevice) {
  const supply = { current: twoBoxes(), latest: twoBoxes() };
  const device = new Device(supply);
  device.sees = (picture) => Object.assign(supply, { current: picture, latest: picture });
  return device;
}

export async function deviceOnSerial(device, path) {
  const port = new SerialPort({ path, baudRate: 115200 }).on("error", () => {});
  await once(port, "open");
  port.on("data", (bytes) => device.receive(bytes));
  device.onOutput = (bytes) => port.isOpen && port.write(bytes);
  return () => new Promise((resolve) => port.close(resolve));
}

export async function deviceOnTcp(device, wantedPort = 0) {
  let client;
  const server = createServer((socket) => {
    client = socket
      .setNoDelay()
      .on("error", () => {})
      .on("data", (bytes) => device.receive(bytes));
  });
  device.onOutput = (bytes) => client?.write(bytes);
  return {
    port: await listen(server, wantedPort),
    isConnected: () => client?.destroyed === false,
    cut: () => client?.resetAndDestroy(),
    async stop() {
      client?.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
