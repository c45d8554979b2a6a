import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import RED from "node-red";
import { holdWorkers } from "../dist/src/core/workers/workers.js";
import { root } from "../scripts/project.mjs";

/** A real Node-RED in this process. Every node of a deployed flow is wired to a sink, which emits "msg". */
export async function startNodeRed() {
  const userDir = mkdtempSync(join(tmpdir(), "avrcam-bench-"));
  const sink = new EventEmitter();
  // Each deploy would start a new worker, whose code is slow for some seconds. A user's camera runs for hours.
  const releaseWorkers = holdWorkers(() => {});
  const logging = { console: { level: "error" } };
  const server = createServer((request, response) => RED.httpNode(request, response)).listen(0, "127.0.0.1");
  RED.init(server, {
    userDir,
    nodesDir: [root],
    httpAdminRoot: false,
    credentialSecret: false,
    logging,
    telemetry: { enabled: false },
  });
  await Promise.all([once(RED.events, "flows:started"), RED.start()]);
  RED.nodes.registerType("node-red/unknown", "sink", function Sink(definition) {
    RED.nodes.createNode(this, definition);
    this.on("input", (msg) => sink.emit("msg", msg));
  });
  return Object.assign(sink, {
    origin: `http://127.0.0.1:${server.address().port}`,
    /** Each camera gets one node of `type`, and with `others` more that are wired to nothing. Returns the first. */
    async deploy(cameras, type, others = [], settings = {}) {
      const nodes = cameras.flatMap((camera, index) => {
        const place = { z: "tab", x: 0, y: 0, camera: `camera${index}` };
        return [
          { id: place.camera, type: "avrcam-config", ...camera },
          { id: `node${index}`, type, ...place, ...settings, wires: [["sink"]] },
          ...others
            .map((other) => (other.type ? other : { type: other }))
            .map((other) => ({ id: `${other.type}${index}`, ...other, ...place, wires: [] })),
        ];
      });
      const flows = [
        { id: "tab", type: "tab" },
        { id: "sink", type: "sink", z: "tab", x: 0, y: 0, wires: [] },
        ...nodes,
      ];
      await Promise.all([once(RED.events, "flows:started"), RED.runtime.flows.setFlows({ flows: { flows } })]);
      return RED.nodes.getNode("node0");
    },
    async stop() {
      await RED.stop();
      await releaseWorkers();
      server.close().closeAllConnections();
      rmSync(userDir, { recursive: true });
    },
  });
}
