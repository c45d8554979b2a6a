import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readOr } from "../src/base/validate";
import { fixture, paint, png, RED, red } from "./support/fixtures";
import { makeFolder, useCleanup } from "./support/machine";
import { startNodeRed } from "./support/node-red";
import { eventually } from "./support/waiting";

const UPRIGHT = [
  [0.5, 0],
  [0.5, 1],
];

function flowOf(line = {}, camera = {}) {
  const place = { z: "one", x: 0, y: 0 };
  const zone = { ...place, type: "avrcam-zone", camera: "camera" };
  const z = line.z ?? "one";
  return [
    ...["one", "two"].map((id) => ({ id, type: "tab" })),
    { id: "camera", type: "avrcam-config", engine: "precise", scene: false, colors: [red], ...camera },
    { ...zone, id: "abc", shape: "line", points: UPRIGHT, wires: [["counts"]], ...line },
    { ...zone, id: "area", holdFor: 0, wires: [[], ["stays"]] },
    { ...place, id: "reset", z, type: "inject", name: "reset", payload: "reset", payloadType: "str", wires: [["abc"]] },
    { ...place, id: "counts", z, type: "debug", name: "counts" },
    { ...place, id: "stays", type: "debug", name: "stays" },
  ];
}

describe("a zone, through deploys and restarts", function () {
  this.timeout(90_000);
  const cleanUp = useCleanup();

  async function start(settings = {}, userDir = makeFolder()) {
    const server = await startNodeRed(settings, { userDir });
    cleanUp(() => server.stop());
    const show = async (...boxes) => server.json("avrcam/cameras/camera/picture", { body: await png(paint(boxes)) });
    return {
      server,
      file: join(userDir, "avrcam-totals", "abc.json"),
      show,
      firstTotal: async () => (await server.sees("counts")).payload.forward,
      async cross(total) {
        for (const x of [10, 30, 50, 70, 90, 110, 130]) await show([x, 60, 20, 20, RED]);
        await server.sees("counts", ({ payload }) => payload.forward === total);
      },
    };
  }

  it("keeps a line's totals with stock settings, until it is reset, and ends an area's stays", async () => {
    const { server, file, show, firstTotal, cross } = await start();
    await server.deploy(flowOf());
    await cross(1);
    await server.deploy(flowOf());
    assert.equal(await firstTotal(), 1);
    await show([130, 60, 20, 20, RED]);
    await eventually(() => server.seen("stays").length === 2);
    assert.deepEqual(
      server.seen("stays").map(({ payload }) => payload.event),
      ["left", "entered"],
    );
    assert.equal(JSON.parse((await server.json("context/node/abc")).memory.totals.msg).forward, 1);
    await server.deploy(flowOf({ d: true }), "nodes");
    for (const edit of [{ name: "gate" }, { z: "two" }]) {
      await server.deploy(flowOf(edit), "nodes");
      assert.equal(await firstTotal(), 1, JSON.stringify(edit));
    }

    // The draft's name is taken, so the disk refuses as a full one does.
    await eventually(() => readOr(() => mkdirSync(`${file}.new`) ?? true, false));
    await cross(2);
    await eventually(() => server.log().includes("The totals cannot be saved"));
    assert.equal(JSON.parse(readFileSync(file, "utf8")).totals.forward, 1);
    await server.deploy(flowOf());
    assert.equal(await firstTotal(), 2);
    rmSync(`${file}.new`, { recursive: true });
    await cross(3);
    await eventually(() => JSON.parse(readFileSync(file, "utf8")).totals.forward === 3);

    await server.restart("SIGKILL");
    assert.equal(await firstTotal(), 3);
    // As when another project is opened, and then this one again.
    await server.deploy([]);
    await server.deploy(flowOf());
    assert.equal(await firstTotal(), 3);
    await server.press("reset");
    await server.sees("counts", ({ payload }) => payload.forward === 0);
    await server.deploy(flowOf());
    assert.equal(await firstTotal(), 0);
  });

  it("takes totals over from a context store, keeps them there too, and never adds the demo's", async () => {
    const userDir = makeFolder();
    const contextFile = join(userDir, "context", "one", "abc.json");
    mkdirSync(join(contextFile, ".."), { recursive: true });
    writeFileSync(contextFile, fixture("stored", "totals-in-context.json"));
    writeFileSync(join(userDir, "flows.json"), JSON.stringify(flowOf()));
    const lasting = { module: "localfilesystem", config: { cache: false } };
    const contextStorage = { default: "memory", memory: { module: "memory" }, lasting };
    const { server, file, firstTotal, cross } = await start({ contextStorage }, userDir);
    await server.deploy(flowOf());
    assert.equal(await firstTotal(), 41);

    await server.deploy(flowOf({}, { scene: true, colors: [] }));
    assert.equal(await firstTotal(), 0);
    await server.sees("counts", ({ payload }) => payload.forward + payload.backward > 0);
    await server.press("reset");
    // The browser's pictures take the demo's place while the node runs.
    await cross(42);
    await server.deploy(flowOf());
    const real = { forward: 42, backward: 2 };
    assert.deepEqual(JSON.parse(readFileSync(file, "utf8")).totals, { ...real, counts: { red: real } });
    await eventually(() => JSON.parse(readFileSync(contextFile, "utf8")).totals.counts.red.forward === 42);
    assert.deepEqual(
      readdirSync(join(userDir, "avrcam-totals")).filter((name) => !name.endsWith(".new")),
      ["abc.json"],
    );
  });

  it("writes and deletes no file under readOnly, and keeps the totals through a deploy", async () => {
    const userDir = makeFolder();
    const stored = { "avrcam-totals/abc.json": fixture("stored", "totals-v1.json"), "avrcam-recordings/old.jsonl": "" };
    for (const [name, content] of Object.entries(stored)) {
      mkdirSync(join(userDir, name, ".."));
      writeFileSync(join(userDir, name), content);
    }
    const { server, file, firstTotal, cross } = await start({ readOnly: true }, userDir);
    await server.deploy(flowOf());
    await cross(42);
    await server.deploy(flowOf());
    assert.equal(await firstTotal(), 42);
    for (const [path, body] of [
      ["cameras/camera/command", { command: "startRecording" }],
      ["recordings/new/file", Buffer.from("{}")],
      ["recordings/old/delete", {}],
    ])
      assert.match(await (await server.request(`avrcam/${path}`, { body })).text(), /settings.js has readOnly/, path);
    const files = readdirSync(userDir, { recursive: true }).filter((name) => /^avrcam-.*\./.test(name));
    assert.deepEqual(
      files.sort(),
      Object.keys(stored)
        .map((name) => join(name))
        .sort(),
    );
    assert.deepEqual(readFileSync(file), stored["avrcam-totals/abc.json"]);
  });
});
