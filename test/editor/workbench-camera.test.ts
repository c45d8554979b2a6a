import assert from "node:assert/strict";
import { createServer } from "node:http";
import { VirtualDevice } from "../../src/virtual-cam/device/device";
import { deployFrom, openWorkbench, useEditor } from "../support/browser";
import { deviceOnTcp, makeDevice } from "../support/devices";
import { fixture, fixturePath, jpeg, red, twoBoxes } from "../support/fixtures";
import { listen, useCleanup } from "../support/machine";
import { useNodeRed } from "../support/node-red";
import { stillLifeFlow } from "../support/still-life";
import { eventually, never } from "../support/waiting";

describe("the workbench's camera, sensor, log and recordings, in a browser", function () {
  this.timeout(60_000);
  const server = useNodeRed();
  const openEditor = useEditor(server);
  const cleanUp = useCleanup();
  let page;
  let bench;

  beforeEach(async () => {
    page = await openEditor(await stillLifeFlow({ colors: [red] }));
    bench = await openWorkbench(page);
    await bench.shows("1 in view");
  });

  it("shows the version, pings, and stops and starts tracking", async () => {
    await bench.shows(/\d+ frames\/s · AVRcam v1.4/);
    await bench.panel("Control");
    await bench.button("Ping").click();
    await bench.shows(/Answered in \d+ ms/);
    await bench.button("Stop tracking").click();
    await bench.shows("paused");
    await bench.button("Start tracking").click();
    await bench.shows("1 in view");
  });

  it("adds a network camera beside the first, with its password kept out of the flow", async () => {
    const picture = await jpeg(twoBoxes());
    const http = createServer(({ headers }, response) =>
      headers.authorization === `Basic ${btoa("me:ab#cd")}`
        ? response.end(picture)
        : response.writeHead(401, { "www-authenticate": "Basic" }).end(),
    );
    cleanUp(() => http.close().closeAllConnections());
    await bench.button("Add a camera").click();
    await bench.button("A network camera").click();
    await bench.button("Add camera").click();
    await bench.shows("must be the address of a camera");
    await bench.field("Its address").fill(`http://me:ab#cd@127.0.0.1:${await listen(http)}/`);
    await bench.button("Add camera").click();
    await bench.button("Find objects").click();
    await bench.shows("not deployed yet");
    await deployFrom(page, server);
    await bench.shows("2 in view");
    assert.doesNotMatch(JSON.stringify(await server.json("flows")), /ab#cd/);
    assert.equal(await bench.field("Camera").locator("option").count(), 2);
  });

  it("offers each instance of a camera in a subflow", async () => {
    const instance = (name) => ({ id: name, type: "subflow:robot", name, z: "tab", x: 99, y: 99, wires: [] });
    page = await openEditor([
      { id: "tab", type: "tab", label: "Flow 1" },
      { id: "robot", type: "subflow", name: "Robot", in: [], out: [] },
      { id: "eye", type: "avrcam-config", name: "Eye", z: "robot" },
      { id: "follow", type: "avrcam-track", camera: "eye", z: "robot", x: 99, y: 99, wires: [] },
      ...["left", "right"].map(instance),
    ]);
    bench = await openWorkbench(page);
    await bench.field("Camera").selectOption({ label: "Eye (right)" });
    await bench.panel("Control");
    await bench.button("Stop tracking").click();
    await bench.shows("paused");
    await bench.field("Camera").selectOption({ label: "Eye (left)" });
    await bench.shows(/\d in view/);
  });

  it("follows the selected node, and shows each camera only the controls that it has", async () => {
    const device = makeDevice(VirtualDevice);
    const bridge = await deviceOnTcp(device);
    cleanUp(() => bridge.stop().then(() => device.powerOff()));
    const follower = (camera, y) => ({
      id: `on-${camera}`,
      type: "avrcam-track",
      camera,
      z: "tab",
      x: 200,
      y,
      wires: [],
    });
    page = await openEditor([
      { id: "tab", type: "tab", label: "Flow 1" },
      { id: "webcam", type: "avrcam-config", engine: "precise" },
      { id: "real", type: "avrcam-config", connection: "tcp", host: "127.0.0.1", port: bridge.port, colors: [red] },
      follower("webcam", 60),
      follower("real", 160),
    ]);
    bench = await openWorkbench(page);
    await bench.hasPicture();
    await bench.panel("Control");
    assert.doesNotMatch(await bench.root.innerText(), /Bayer|\.byr|\.clm|Ping|Reset|Disconnect|Traffic|Sensor|engine/);
    await page.click("#on-real");
    await bench.shows("AVRcam v1.4");
    await bench.button("Reset").click();
    await bench.shows(/Answered in/);
    await bench.button("Disconnect").click();
    await eventually(() => !bridge.isConnected());
    await bench.button("Connect").click();
    await bench.shows("1 in view");
    assert.equal(await bench.button("Use this computer's camera").count(), 0);
  });

  it("stops polling when it is hidden", async () => {
    await page.evaluate(() => RED.sidebar.show("help"));
    // It learns of its size when the page is drawn.
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    let polls = 0;
    page.on("request", (request) => {
      if (request.url().includes("avrcam/cameras")) polls++;
    });
    await never(() => polls > 0, 600);
    await openWorkbench(page);
    await eventually(() => polls > 0);
  });

  it("sets the sensor, guards raw registers, and logs the traffic", async () => {
    const [log, sensor] = [await bench.panel("Traffic"), await bench.panel("Sensor")];
    await log.shows("0a 01 00 2f 1e 56 3b ff");
    await log.field("Tracking packets").uncheck();
    await sensor.field("Auto white balance").click();
    await log.shows("→ CR 18 44");
    await page.waitForFunction(() => RED.nodes.node("camera").sensor?.autoWhiteBalance);
    await page.evaluate(() => RED.actions.invoke("core:undo"));
    await log.shows("→ CR 18 40");
    await page.evaluate(() => RED.actions.invoke("core:redo"));
    await sensor.root.getByText("Raw registers").click();
    await sensor.field("Register").fill("17");
    await sensor.field("Value").fill("3");
    await sensor.button("Write").click();
    await sensor.shows("Writing 3 to register 17 can stop the camera");

    // No command can hold these characters, but a camera's version line can.
    await page.route("**/live*", async (route) => {
      const body = await (await route.fetch()).text();
      await route.fulfill({ contentType: "application/json", body: body.replaceAll("PG MARKED", "PG <&>") });
    });
    await (await bench.panel("Control")).button("Ping").click();
    await log.shows("→ PG");
    await server.json("avrcam/cameras/camera/command", { body: { command: "raw", argument: "PG marked" } });
    await log.shows("→ PG <&>");
    await log.button("Pause").click();
    await page.unrouteAll({ behavior: "wait" });
    await log.field("Filter").fill("pg <");
    assert.match(`${await log.download("Text")}`, /^(\S+Z host {3}PG <&>\n)+$/);
    assert.match(
      `${await log.download("XML")}`,
      /<log>\n {2}<message time="\S+" from="host" type="command">PG &lt;&amp;&gt;<\/message>/,
    );

    await log.field("Filter").fill("");
    const saved = [await log.download("Text"), await log.download("XML")];
    await log.button("Clear").click();
    for (const [buffer, line] of [
      ...saved.map((file) => [file, "→ CR 18 44"]),
      [Buffer.from("12:00 Ping sent\r\n"), "12:00 Ping sent"],
    ]) {
      await log.choose("Open a log", { name: `${buffer.length}.log`, mimeType: "text/plain", buffer });
      await log.shows(`This is ${buffer.length}.log`);
      await log.shows(line);
    }
  });

  it("records, then plays back with pause, stop and a slider, and exports", async () => {
    const panel = await bench.panel("Recordings");
    await panel.field("Name (optional)").fill("first try");
    await panel.button("Record").click();
    await panel.shows(/Recording first try: (1[5-9]|[2-9]\d)\d frames/);
    await panel.button("Finish").click();
    const position = async () => Number(await panel.field("Position").inputValue());
    await panel.shows(/^0:00.0 \/ 0:(0[4-9]|[1-5])/);
    await panel.button("Play").click();
    await eventually(async () => (await position()) > 200);
    await panel.button("Pause").click();
    await panel.button("Play").waitFor();
    await panel.field("Position").fill("1500");
    await panel.shows(/^0:01.5 /);
    const drawsBox = await panel.root.locator("canvas").evaluate((canvas) => {
      const scale = canvas.width / 176;
      return canvas.getContext("2d").getImageData(40 * scale, 45 * scale, 1, 1).data[0] > 150;
    });
    assert.ok(drawsBox);
    await panel.button("Stop").click();
    await panel.shows(/^0:00.0 /);
    assert.match(`${await panel.download(".jsonl")}`, /^\{"format":"avrcam-recording","version":1/);
    assert.deepEqual([...(await panel.download(".trk")).subarray(0, 6)], [1, 0, 47, 30, 86, 59]);
  });

  it("imports and plays a .trk file, and refuses a damaged one", async () => {
    const panel = await bench.panel("Recordings");
    await panel.choose("Import", { name: "bad.trk", mimeType: "text/plain", buffer: Buffer.of(1, 2) });
    await panel.shows("The file ends inside a packet");
    await panel.choose("Import", fixturePath("firmware", "tracking.trk"));
    await eventually(async () => (await panel.field("Recording").inputValue()) === "tracking.trk");
    await panel.button("Play").click();
    await panel.shows(/^0:0(0.[3-9]|[1-9])/);
    assert.deepEqual(await panel.download(".trk"), fixture("firmware", "tracking.trk"));
    assert.ok(!(await server.json("avrcam/recordings")).some(({ name }) => name === "bad.trk"));
    await panel.button("Delete").click();
    await panel.button("Delete it").click();
    await eventually(async () => !(await server.json("avrcam/recordings")).some(({ name }) => name === "tracking.trk"));
  });
});
