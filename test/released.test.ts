import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { useBrowser } from "./support/browser";
import { fixturePath, jpeg, ROOT, twoBoxes } from "./support/fixtures";
import { findProgram, freePort, needs, startProgram, useCleanup, useFolder } from "./support/machine";
import { releasedExample as example, useNodeRed, WITH_DASHBOARD } from "./support/node-red";
import { namesIn } from "./support/still-life";
import { eventually } from "./support/waiting";

const seesScene = (msg) => namesIn(msg) === "blue,green,red";

describe("the examples as first released, in a real Node-RED", function () {
  this.timeout(60_000);
  const server = useNodeRed(WITH_DASHBOARD);
  const cleanUp = useCleanup();
  const file = useFolder();

  afterEach(async () => {
    const errors = [
      ...server.seen("errors").map(({ error }) => error.message),
      ...(server.log().match(/.*\[error\].*/g) ?? []),
    ];
    await server.deploy([]);
    assert.deepEqual(errors, []);
  });

  it("run beside the manual's first script", async () => {
    mkdirSync(file("node_modules"));
    symlinkSync(ROOT, file("node_modules", "node-red-contrib-avrcam"), "junction");
    copyFileSync(fixturePath("released", "script.mjs"), file("script.mjs"));
    const { stdout } = await promisify(execFile)(process.execPath, [file("script.mjs")]);
    assert.match(stdout, /^red at \d+.*\n(.*\n)*yellow, \d+ pixels/m);
  });

  it("the tour uses every node, tracks, takes snapshots and runs commands", async () => {
    const flow = example("flows");
    assert.equal(new Set(flow.map(({ type }) => type).filter((type) => type.startsWith("avrcam-"))).size, 5);
    await server.deploy(flow);
    await server.sees("objects", seesScene);
    await server.sees("events", ({ payload }) => payload.event === "appeared");
    await server.sees("picture", ({ payload, width }) => width === 176 && Buffer.from(payload).includes("PNG"));
    assert.equal((await fetch(`${server.origin}/avrcam-snapshot`)).headers.get("content-type"), "image/png");
    await server.press("version");
    await server.sees("result", ({ payload }) => payload.version === "AVRcam v1.4");
  });

  it("follows a ball to either side, and stops when it is gone", async () => {
    const flow = example("Follow a ball");
    await server.deploy(flow);
    await server.sees("motors", ({ payload: { left, right } }) => left > right + 0.3 && right > 0);
    await server.sees("motors", ({ payload: { left, right } }) => right > left + 0.3 && left > 0);
    const { id } = flow.find(({ type }) => type === "avrcam-config");
    await server.request(`avrcam/cameras/${id}/command`, { body: { command: "disconnect" } });
    await eventually(() => JSON.stringify(server.seen("motors").at(-1).payload) === '{"left":0,"right":0}');
  });

  it("pans right and tilts up toward a ball that is there", async () => {
    await server.deploy(example("Pan and tilt"));
    await server.sees("pan", ({ payload }) => payload > 100 && payload <= 180);
    await server.sees("tilt", ({ payload }) => payload > 95 && payload <= 180);
  });

  it("counts an object each time that it passes, and resets", async () => {
    await server.deploy(example("Count objects by color"));
    const { payload } = await server.sees("counts", ({ payload: { green } }) => green === 2);
    assert.deepEqual(payload, { red: 1, green: 2, blue: 1 });
    await server.press("reset");
    await server.sees("counts", (msg) => !msg.payload.red);
  });

  it("tracks and teaches with the network camera's flow", async () => {
    await server.deploy(example("Track from an ESP32-CAM or IP camera"));
    await server.sees("objects", seesScene);
    await server.press("teach the center");
    await server.sees("taught", ({ payload }) => payload.color.name === "ball");
  });

  it("tracks with the USB webcam's flow, as imported and with a program's MJPEG", async () => {
    const flow = example("Track from a USB webcam");
    await server.deploy(flow);
    await server.sees("objects", seesScene);
    writeFileSync(file("frame.jpg"), await jpeg(twoBoxes()));
    const print = process.platform === "win32" ? "type" : "cat";
    const enabled = flow.map(({ d, ...node }) =>
      node.type === "exec" ? { ...node, command: `${print} ${file("frame.jpg")}` } : node,
    );
    await server.deploy(enabled);
    await server.sees("objects", (msg) => namesIn(msg) === "blue,red");
  });

  it("finds the objects in a photo on disk", async () => {
    await server.deploy(example("Track in a photo on disk"));
    await server.press("make a test photo");
    await server.sees("objects", seesScene);
  });

  describe("with Mosquitto", () => {
    needs("mosquitto");

    it("publishes two cameras to one broker", async () => {
      const port = await freePort();
      const broker = startProgram(findProgram("mosquitto"), ["-p", `${port}`]);
      cleanUp(() => broker.stop());
      await eventually(() => broker.output.includes("running"));
      await server.deploy(
        example("Publish over MQTT").map((node) => (node.type === "mqtt-broker" ? { ...node, port } : node)),
      );
      await server.sees(
        "all cameras",
        (msg) => msg.topic === "avrcam/front/objects" && msg.payload.width === 176 && seesScene(msg),
      );
      await server.sees(
        "all cameras",
        (msg) => msg.topic === "avrcam/rear/objects" && msg.payload.width === 352 && seesScene(msg),
      );
    });
  });

  describe("in a phone's browser", () => {
    const openPage = useBrowser();

    it("the dashboard shows boxes on the picture, counts, a chart and the state, and its buttons work", async () => {
      await server.deploy(example("Dashboard"));
      const page = await openPage(`${server.origin}/dashboard/avrcam`, { viewport: { width: 360, height: 740 } });
      const press = (name) => page.getByRole("button", { name, exact: true }).click();
      const picture = () => page.locator(".avrcam-view image").getAttribute("href");
      await page.locator(".avrcam-view text", { hasText: "red #" }).waitFor();
      await page.locator(".avrcam-counts div", { hasText: "1 red" }).waitFor();
      await page.locator(".avrcam-chart polyline[stroke=red]").waitFor({ state: "attached" });
      assert.match(await picture(), /^data:image\/jpeg;base64,/);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

      await press("Stop");
      await page.locator(".avrcam-state", { hasText: "ready 0 frames" }).waitFor();
      assert.equal(await page.locator(".avrcam-view rect").count(), 0);
      const before = await picture();
      await press("Snapshot");
      await eventually(async () => (await picture()) !== before);
      await press("Start");
      await page.locator(".avrcam-state", { hasText: "tracking" }).waitFor();
    });
  });
});
