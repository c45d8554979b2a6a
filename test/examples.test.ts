import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { findBlobs } from "../src";
import { withExample } from "../src/core/states/settings";
import { isStarter } from "../src/vision/color/starters";
import { patchOf } from "../src/vision/states/patch";
import { useBrowser } from "./support/browser";
import { boxOf, fixturePath, jpeg, pixelsOf, ROOT, twoBoxes } from "./support/fixtures";
import { AREA, LAMPS, lamp } from "./support/lamp";
import {
  findProgram,
  freePort,
  listen,
  needs,
  needsLinux,
  startProgram,
  useCleanup,
  useFolder,
} from "./support/machine";
import { example, releasedExample, secondReleaseExample, useNodeRed, WITH_DASHBOARD } from "./support/node-red";
import { PATH_WITH_STAND_INS } from "./support/programs";
import { eventually } from "./support/waiting";

const NAMES = readdirSync(join(ROOT, "examples")).map((name) => name.replace(".json", ""));

const withoutComments = (flow) => flow.filter(({ type }) => type !== "comment");
const isAsReleased = (name) =>
  existsSync(fixturePath("released", "examples", `${name}.json`)) &&
  isDeepStrictEqual(withoutComments(example(name)), withoutComments(releasedExample(name)));

describe("the examples", function () {
  this.timeout(60_000);
  const server = useNodeRed(WITH_DASHBOARD, { env: { PATH: PATH_WITH_STAND_INS } });
  const cleanUp = useCleanup();
  const file = useFolder();

  it("start with colors that the first lesson replaces, and show the demo only where they have no source", () => {
    for (const flow of NAMES.map((name) => example(name))) {
      const hasSource = flow.some(({ type, d }) => type === "avrcam-virtual" && !d);
      for (const { colors, scene } of flow.filter(({ type }) => type === "avrcam-config"))
        assert.deepEqual([colors.every(isStarter), scene === false], [true, hasSource]);
    }
  });

  it("follows a ball to either side", async () => {
    for (const flow of [example("Follow a ball"), secondReleaseExample("Follow a ball")]) {
      await server.deploy(flow);
      await server.sees("motors", ({ payload: { left, right } }) => left > right + 0.3);
      await server.sees("motors", ({ payload: { left, right } }) => right > left + 0.3);
    }
  });

  it("pans and tilts toward a ball", async () => {
    await server.deploy(example("Pan and tilt"));
    await server.sees("pan", ({ payload }) => payload > 100 && payload <= 180);
    await server.sees("tilt", ({ payload }) => payload > 95 && payload <= 180);
  });

  it("keeps its distance from the ball", async () => {
    const withSize = (size) =>
      example("Follow a ball").map((node) => (node.sensor ? { ...node, colors: [{ ...node.colors[0], size }] } : node));
    for (const [size, sign] of [
      [3, -1],
      [9, 1],
    ]) {
      await server.deploy(withSize(size));
      await server.sees("motors", ({ payload: { left, right } }) => sign * (left + right) > 0.5);
    }
  });

  it("counts what crosses a line, with no Function node", async () => {
    const flow = example("Count objects by color");
    assert.ok(!flow.some(({ type }) => type === "function"));
    await server.deploy(flow);
    await server.sees("counts", ({ payload: { counts } }) => counts.green.forward === 1 && counts.blue.backward === 1);
  });

  describe("with a broker", () => {
    needs("mosquitto");

    it("announces a lamp to Home Assistant, and tells its state", async () => {
      const port = await freePort();
      const broker = startProgram(findProgram("mosquitto"), ["-p", `${port}`]);
      cleanUp(() => broker.stop());
      await eventually(() => broker.output.includes("running"));
      writeFileSync(file("lamp.jpg"), await jpeg(lamp(LAMPS.red)));
      const { states } = withExample([], "red", patchOf(lamp(LAMPS.red), AREA));
      const changes = { "mqtt-broker": { port }, "avrcam-state": { area: AREA, states } };
      const flow = withSource(example("Status light to MQTT"), { source: "file", file: file("lamp.jpg") }).map(
        (node) => ({ ...node, ...changes[node.type] }),
      );
      const place = { z: flow[0].id, x: 0, y: 0 };
      const listener = {
        id: "in",
        type: "mqtt in",
        topic: "#",
        datatype: "utf8",
        broker: flow.find((node) => node.port).id,
      };
      await server.deploy([
        ...flow,
        { ...listener, ...place, wires: [["heard"]] },
        { id: "heard", name: "heard", type: "debug", ...place },
      ]);
      const config = JSON.parse(
        (await server.sees("heard", ({ topic }) => topic === "homeassistant/sensor/avrcam_lamp/config")).payload,
      );
      await server.sees("heard", ({ topic, payload }) => topic === config.state_topic && payload === "red");
      await server.sees("heard", ({ topic, payload }) => topic === config.availability_topic && payload === "online");
      await server.deploy([]);
    });
  });

  it("tells when something is in an area", async () => {
    await server.deploy(example("Watch an area"));
    await server.sees("events", ({ payload }) => payload.event === "entered");
  });

  it("tells where on the table an object is", async () => {
    await server.deploy(example("Pick from a table"));
    const { payload } = await server.sees("arm", (msg) => msg.payload.color === "green");
    assert.ok(Math.abs(payload.y - 28.4) < 1 && payload.x > 10 && payload.x < 50, JSON.stringify(payload));
  });

  const withSource = (flow, settings) =>
    flow.map((node) => (node.type === "avrcam-virtual" ? { ...node, ...settings } : node));
  const seesTwoBoxes = () =>
    server.sees("objects", ({ payload }) => isDeepStrictEqual(payload.counts, { red: 1, green: 0, blue: 1 }));

  it("tracks in a photo on disk", async () => {
    writeFileSync(file("photo.jpg"), await jpeg(twoBoxes()));
    await server.deploy(withSource(example("Track in a photo on disk"), { file: file("photo.jpg") }));
    await seesTwoBoxes();
  });

  it("tracks from a network camera", async () => {
    const picture = await jpeg(twoBoxes());
    const http = createServer((_, response) => response.end(picture));
    cleanUp(() => http.close().closeAllConnections());
    await server.deploy(
      withSource(example("Track from an ESP32-CAM or IP camera"), { url: `http://127.0.0.1:${await listen(http)}` }),
    );
    await seesTwoBoxes();
  });

  describe("on Linux", () => {
    needsLinux();

    it("tracks from a camera of this computer", async () => {
      await server.deploy(withSource(example("Track from a USB webcam"), { device: "rpicam:0" }));
      await seesTwoBoxes();
    });
  });

  it("tours every node", async () => {
    const types = example("flows").map(({ type }) => type);
    assert.equal(new Set(types.filter((type) => type.startsWith("avrcam-"))).size, 7);
    for (const flow of [example("flows"), secondReleaseExample("flows")]) {
      await server.deploy([]);
      await server.deploy(flow);
      await server.sees("objects", ({ payload }) => isDeepStrictEqual(payload.counts, { red: 1, green: 1, blue: 1 }));
      await server.sees("picture", ({ mimeType }) => mimeType === "image/png");
      await server.sees("totals", ({ payload }) => payload.forward === 1);
    }
  });

  describe("in a browser", () => {
    const openPage = useBrowser();

    it("the dashboard shows the stream, the counts and the totals, and keeps its picture when it is stopped", async () => {
      await server.deploy(example("Dashboard"));
      const page = await openPage(`${server.origin}/dashboard/avrcam`, { viewport: { width: 360, height: 740 } });
      await page.getByText(/[1-9] forward/).waitFor();
      await page.getByRole("cell", { name: "blue" }).waitFor();
      // The first picture pushes the buttons down, and a click at that moment would miss.
      await eventually(() => page.getByAltText("The camera").evaluate(({ naturalWidth }) => naturalWidth > 0));
      await page.getByRole("button", { name: "Stop" }).click();
      await page.getByText("paused").waitFor();
      const { data } = await pixelsOf(await page.getByAltText("The camera").screenshot());
      assert.ok(data.reduce((sum, value) => sum + value) / data.length > 80);
    });

    it("the released dashboard has boxes on their objects, zones with totals, and one picture under way at most", async () => {
      await server.deploy(secondReleaseExample("Dashboard"));
      const page = await openPage("about:blank", { viewport: { width: 360, height: 740 } });
      const traffic = { asked: 0, pictures: 0, mostAhead: 0 };
      await page.routeWebSocket(/socket\.io/, (socket) => {
        const upstream = socket.connectToServer();
        let link = Promise.resolve();
        socket.onMessage((data) => {
          if (data.includes('"next"')) traffic.asked++;
          upstream.send(data);
        });
        upstream.onMessage((data) => {
          const isPicture = data.includes("data:image/jpeg");
          if (isPicture) traffic.mostAhead = Math.max(traffic.mostAhead, ++traffic.pictures - traffic.asked);
          link = link.then(() => sleep(isPicture ? 300 : 0)).then(() => socket.send(data));
        });
      });
      await page.goto(`${server.origin}/dashboard/avrcam`);
      await page.locator(".avrcam-zone", { hasText: /gate [1-9] forward/ }).waitFor();
      await eventually(() => traffic.pictures > 5);
      assert.ok(traffic.mostAhead <= 1, JSON.stringify(traffic));

      const { href, box } = await page.locator(".avrcam-view").evaluate((view) => {
        const rect = [...view.querySelectorAll("g")].find((each) => each.textContent === "red").firstElementChild;
        return {
          href: view.querySelector("image").getAttribute("href"),
          box: ["x", "y", "width", "height"].map((key) => Number(rect.getAttribute(key))),
        };
      });
      const [found] = findBlobs(await pixelsOf(Buffer.from(href.split(",")[1], "base64")), [
        secondReleaseExample("Dashboard")[1].colors[0],
      ]);
      assert.ok(
        boxOf(found).every((value, index) => Math.abs(value - box[index]) <= 2),
        `${boxOf(found)} and ${box}`,
      );
      assert.equal(await page.locator(".avrcam-view polygon").count(), 1);

      await page.getByRole("button", { name: "Stop", exact: true }).click();
      await page.locator(".avrcam-state", { hasText: "ready" }).waitFor();
      await eventually(async () => (await page.locator(".avrcam-view rect").count()) === 0);
      await page.getByRole("button", { name: "Snapshot", exact: true }).click();
      await page.locator(".avrcam-view image").waitFor();
    });
  });

  it("are each explained by a comment, and each have a test", () => {
    for (const name of NAMES) {
      assert.ok(
        example(name).some(({ type, info }) => type === "comment" && info.length > 100),
        name,
      );
      const tests = isAsReleased(name) ? ["released"] : ["examples", "robots"];
      const code = tests.map((each) => readFileSync(join(__dirname, `${each}.test.ts`), "utf8")).join();
      assert.ok(code.includes(`example("${name}")`), name);
    }
  });
});
