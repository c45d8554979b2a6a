import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { VirtualDevice } from "../../src/virtual-cam/device/device";
import { deviceOnSerial, makeDevice } from "../support/devices";
import { blue, red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { needs, startPtyPair, useCleanup, useFolder } from "../support/machine";
import { eventually } from "../support/waiting";

describe("a serial port", () => {
  needs("socat");
  const flows = useFlows();
  const cleanUp = useCleanup();
  const file = useFolder();

  it("keeps no lock and no handle through 200 redeploys", async function () {
    this.timeout(120_000);
    const device = makeDevice(VirtualDevice);
    const socat = await startPtyPair(file("host"), file("camera"));
    cleanUp(() => socat.stop());
    cleanUp(await deviceOnSerial(device, file("camera")));
    cleanUp(() => device.powerOff());
    const settings = { connection: "serial", path: file("host"), colors: [red, blue] };
    const handles = () => [readdirSync("/proc/self/fd").length, process.getActiveResourcesInfo().length];
    /** Every other deploy ends at some moment of connecting. */
    async function redeploy(count) {
      // A camera that was left tracking is greeted at once, with no wait for a dump.
      device.receive(Buffer.from("ET\r"));
      const { track, errors } = await flows.load(settings, { track: {} });
      if (count % 2 === 0) await eventually(() => track.output[0] ?? errors[0]);
      else await sleep(count % 40);
      await flows.unload();
      assert.deepEqual(errors, []);
    }
    await redeploy(0);
    const before = handles();
    for (let count = 1; count <= 200; count++) await redeploy(count);
    await eventually(() => handles().every((count, index) => count <= before[index]));
  });
});
