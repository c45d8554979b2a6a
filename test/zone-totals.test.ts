import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { makeFolder, useCleanup } from "./support/machine";
import { example, startNodeRed } from "./support/node-red";
import { eventually } from "./support/waiting";

describe("a zone, through deploys and a restart", function () {
  this.timeout(90_000);
  const cleanUp = useCleanup();
  const contextStorage = {
    default: "memory",
    memory: { module: "memory" },
    file: { module: "localfilesystem", config: { cache: false } },
  };

  async function start(userDir = makeFolder()) {
    const server = await startNodeRed({ contextStorage }, { userDir });
    cleanUp(() => server.stop());
    return server;
  }

  it("keeps a line's totals, and ends an area's stays", async () => {
    const flow = example("Count objects by color");
    const line = flow.find(({ type }) => type === "avrcam-zone");
    flow.push({ ...line, id: "area", name: "all", shape: "area", points: [], colors: ["red"], wires: [[], ["stays"]] });
    flow.push({ id: "stays", type: "debug", name: "stays", z: line.z, x: 0, y: 0 });
    const server = await start();
    await server.deploy(flow);
    await server.sees("counts", ({ payload }) => payload.forward === 1);
    await server.deploy(flow);
    assert.equal((await server.sees("counts")).payload.forward, 1);
    await eventually(() => server.seen("stays").length === 2);
    assert.deepEqual(
      server.seen("stays").map(({ payload }) => payload.event),
      ["left", "entered"],
    );

    const userDir = makeFolder();
    for (const name of ["context", "flows.json"])
      cpSync(join(server.userDir, name), join(userDir, name), { recursive: true });
    assert.ok((await (await start(userDir)).sees("counts")).payload.forward >= 1);
  });
});
