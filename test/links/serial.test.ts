import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { SerialPort } from "serialport";
import { openCamera } from "../../src";
import { listPorts } from "../../src/core/link/list-ports";
import { explainOpenFailure } from "../../src/core/link/serial";
import { VirtualDevice } from "../../src/virtual-cam/device/device";
import { deviceOnSerial, makeDevice } from "../support/devices";
import { blue, boxOf, ROOT, red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { needs, startPtyPair, useCleanup, useFolder } from "../support/machine";
import { eventually } from "../support/waiting";

describe("a serial port", () => {
  needs("socat");
  const flows = useFlows();
  const cleanUp = useCleanup();
  const file = useFolder();
  const settings = () => ({ connection: "serial", path: file("host"), colors: [red, blue] });

  /** Returns the function that unplugs it. */
  async function plugIn(device) {
    const socat = await startPtyPair(file("host"), file("camera"));
    const closeDevice = await deviceOnSerial(device, file("camera"));
    const unplug = async () => {
      device.powerOff();
      await closeDevice();
      await socat.stop();
    };
    cleanUp(unplug);
    return unplug;
  }

  function open(extra = {}) {
    const camera = openCamera({ ...settings(), ...extra });
    cleanUp(() => camera.close());
    camera.holdTracking();
    return camera;
  }
  const problemOf = (camera) => eventually(() => camera.status().problem);
  const untilSeeing = (camera) => eventually(() => camera.status().objectsInView === 2);

  it("runs the nodes: boxes, colors set while tracking, a snapshot, and a stop at the end", async function () {
    this.timeout(40_000);
    const device = makeDevice();
    await plugIn(device);
    const { track, command, snapshot } = await flows.load(settings(), { track: {}, command: {}, snapshot: {} });
    const boxes = () => track.output.at(-1)?.payload.objects.map(boxOf).join(" ");
    await eventually(() => boxes() === "100,80,40,40 40,30,40,30");
    await command.ask({ command: "setColors", payload: [red] });
    assert.equal((await snapshot.ask({})).mimeType, "image/png");
    await eventually(() => boxes() === "40,30,40,30");
    await flows.unload();
    assert.deepEqual([device.isTracking, [...device.hazards]], [false, []]);
  });

  it("is found when it appears after the deploy, and again after it is replugged", async () => {
    const camera = open();
    assert.match(await problemOf(camera), /does not exist/);
    const unplug = await plugIn(makeDevice(VirtualDevice));
    await untilSeeing(camera);
    await unplug();
    await eventually(() => camera.status().state === "offline" && camera.status().objectsInView === 0);
    await plugIn(makeDevice(VirtualDevice));
    await untilSeeing(camera);
    assert.equal(camera.status().reconnects, 1);
  });

  it("is missed when it vanishes with no event", async () => {
    await plugIn(makeDevice(VirtualDevice));
    const camera = open();
    await untilSeeing(camera);
    rmSync(file("host"));
    const [cause] = await once(camera, "problem");
    assert.match(cause.message, /is gone. Check the cable/);
  });

  it("is waited for while another program has it, and is freed by disconnect", async () => {
    await plugIn(makeDevice(VirtualDevice));
    const other = new SerialPort({ path: file("host"), baudRate: 115200 });
    await once(other, "open");
    const camera = open();
    assert.match(await problemOf(camera), /in use by another program/);
    other.close();
    await untilSeeing(camera);
    await camera.disconnect();
    other.open();
    await once(other, "open");
    await new Promise((resolve) => other.close(resolve));
  });

  it("is refused to a second camera, under any of its names", async () => {
    await plugIn(makeDevice(VirtualDevice));
    symlinkSync(file("host"), file("alias"));
    await untilSeeing(open({ name: "front" }));
    assert.match(await problemOf(open({ path: file("alias") })), /already in use by the camera "front"/);
  });
});

describe("serial ports", () => {
  const file = useFolder();

  it("are told apart as missing, busy or forbidden by serialport's words", () => {
    const explain = (text) =>
      explainOpenFailure("/dev/lock", new Error(`Error: ${text}, cannot open /dev/lock`)).message;
    assert.match(explain("Permission denied"), /not permitted .* "dialout" group/);
    assert.match(explain("No such file or directory"), /does not exist/);
    assert.match(explain("Resource temporarily unavailable Cannot lock port"), /in use/);
    assert.match(explain("Is a directory"), /did not open \(Is a directory/);
  });

  it("are listed with stable names first and an NXTCam named, with or without udevadm", async function () {
    if (process.platform === "win32") this.skip();
    mkdirSync(file("serial", "by-id"), { recursive: true });
    for (const name of ["ttyUSB0", "null"]) writeFileSync(file(name), "");
    symlinkSync(file("ttyUSB0"), file("serial", "by-id", "usb-cam"));
    const paths = [file("serial", "by-id", "usb-cam"), file("ttyUSB0")];
    const nxtCam = async () => [{ path: file("ttyUSB0"), vendorId: "0403", productId: "ABB8" }];
    assert.deepEqual(
      await listPorts(nxtCam, file()),
      paths.map((path) => ({ path, label: "NXTCam" })),
    );
    assert.deepEqual(
      await listPorts(() => Promise.reject(new Error("no udevadm")), file()),
      paths.map((path) => ({ path, label: "" })),
    );
  });

  it("are not needed by TCP and virtual cameras: both work where serialport's native part does not load", () => {
    const script = `
      process.dlopen = () => { throw new Error("wrong ELF class"); };
      const { once } = require("node:events");
      const { openCamera } = require(${JSON.stringify(ROOT)});
      const { VirtualDevice } = require(${JSON.stringify(`${ROOT}/dist/src/virtual-cam/device/device`)});
      const server = require("node:net").createServer((socket) => {
        const device = Object.assign(new VirtualDevice({}), { onOutput: (bytes) => socket.write(bytes) });
        socket.on("data", (bytes) => device.receive(bytes));
      }).listen(0, "127.0.0.1", async () => {
        const [cause] = await once(openCamera({ connection: "serial", path: "none" }), "problem");
        const tcp = openCamera({ connection: "tcp", host: "127.0.0.1", port: server.address().port });
        console.log(JSON.stringify([cause.message, await openCamera().version(), await tcp.version()]));
        process.exit();
      });`;
    const [cause, ...versions] = JSON.parse(execFileSync(process.execPath, ["-e", script]));
    assert.match(cause, /serialport library did not load \(wrong ELF class\). Run "npm rebuild/);
    assert.deepEqual(versions, ["AVRcam v1.4", "AVRcam v1.4"]);
  });
});
