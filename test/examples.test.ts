import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { fixturePath, jpeg, ROOT, twoBoxes } from "./support/fixtures";
import { listen, useCleanup, useFolder } from "./support/machine";
import { example, releasedExample, useNodeRed } from "./support/node-red";
import { PATH_WITH_STAND_INS } from "./support/programs";

const NAMES = readdirSync(join(ROOT, "examples")).map((name) => name.replace(".json", ""));

const isAsReleased = (name) =>
  existsSync(fixturePath("released", "examples", `${name}.json`)) &&
  isDeepStrictEqual(example(name), releasedExample(name));

describe("the examples", function () {
  this.timeout(60_000);
  const server = useNodeRed({}, { env: { PATH: PATH_WITH_STAND_INS } });
  const cleanUp = useCleanup();
  const file = useFolder();

  it("follows a ball to either side", async () => {
    await server.deploy(example("Follow a ball"));
    await server.sees("motors", ({ payload: { left, right } }) => left > right + 0.3);
    await server.sees("motors", ({ payload: { left, right } }) => right > left + 0.3);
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

  it("tells whether a light is on", async () => {
    await server.deploy(example("Status light to MQTT").filter(({ type }) => !type.startsWith("mqtt")));
    await server.sees("light", ({ payload }) => payload === "on");
    assert.deepEqual(
      server
        .seen("light")
        .map(({ payload }) => payload)
        .slice(-2),
      ["off", "on"],
    );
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

  it("tracks from a camera of this computer", async () => {
    await server.deploy(withSource(example("Track from a USB webcam"), { device: "rpicam:0" }));
    await seesTwoBoxes();
  });

  it("are each explained by a comment, and each have a test", () => {
    for (const name of NAMES) {
      assert.ok(
        example(name).some(({ type, info }) => type === "comment" && info.length > 100),
        name,
      );
      const tests = isAsReleased(name) ? join(__dirname, "released.test.ts") : __filename;
      assert.ok(readFileSync(tests, "utf8").includes(`example("${name}")`), name);
    }
  });
});
