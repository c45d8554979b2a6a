import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openCamera } from "../../src";
import { VirtualDevice } from "../../src/virtual-cam/device/device";
import { deviceOnSerial, deviceOnTcp, makeDevice } from "../support/devices";
import { blue, ROOT, red } from "../support/fixtures";
import { findProgram, freePort, needs, startProgram, startPtyPair, useCleanup, useFolder } from "../support/machine";
import { eventually } from "../support/waiting";

describe("a TCP link", () => {
  const cleanUp = useCleanup();

  function open(port, extra = {}) {
    const camera = openCamera({ connection: "tcp", host: "127.0.0.1", port, colors: [red, blue], ...extra });
    cleanUp(() => camera.close());
    const problems = [];
    camera.on("problem", ({ message }) => problems.push(message)).holdTracking();
    return { camera, problems, untilSeeing: () => eventually(() => camera.status().objectsInView === 2) };
  }

  function makeQuickDevice() {
    const device = makeDevice(VirtualDevice);
    cleanUp(() => device.powerOff());
    return device;
  }

  async function startBridge(port) {
    const bridge = await deviceOnTcp(makeQuickDevice(), port);
    cleanUp(() => bridge.stop());
    return bridge;
  }

  it("heals after it is refused and after it is cut, and tells of each once", async () => {
    const port = await freePort();
    const { camera, problems, untilSeeing } = open(port);
    await eventually(() => problems[0]);
    const bridge = await startBridge(port);
    await untilSeeing();
    bridge.cut();
    await eventually(() => camera.status().reconnects === 1);
    await untilSeeing();
    assert.match(problems.join("\n"), /^.* refused the connection.*\n.* was cut.*$/);
  });

  it("is refused to a second camera", async () => {
    const { port } = await startBridge();
    await open(port, { name: "front" }).untilSeeing();
    const { problems } = open(port, { host: "localhost" });
    assert.match(await eventually(() => problems[0]), /already in use by the camera "front"/);
  });

  describe("through ser2net", () => {
    needs("socat");
    needs("ser2net");
    const file = useFolder();

    it("tracks and takes a snapshot, with the lines that the manual gives", async () => {
      const socat = await startPtyPair(file("bridge"), file("camera"));
      cleanUp(() => socat.stop());
      cleanUp(await deviceOnSerial(makeQuickDevice(), file("camera")));
      const port = await freePort();
      const [, lines] = /```yaml\n(connection: &avrcam.*?)```/s.exec(
        readFileSync(join(ROOT, "docs", "connecting.md"), "utf8"),
      );
      writeFileSync(
        file("ser2net.yaml"),
        lines.replace("tcp,5331", `tcp,127.0.0.1,${port}`).replace("/dev/ttyUSB0", file("bridge")),
      );
      const ser2net = startProgram(findProgram("ser2net"), ["-n", "-u", "-c", file("ser2net.yaml")]);
      cleanUp(() => ser2net.stop());
      const { camera, untilSeeing } = open(port);
      await untilSeeing();
      assert.equal((await camera.snapshot()).objects.length, 2);
      assert.equal(camera.status().discardedBytes, 0);
    });
  });
});
