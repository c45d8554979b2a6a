// Runs Node-RED on loopback with the tour and the dashboard deployed. PORT picks another port than 1880.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { root } from "./project.mjs";

const HOST = "127.0.0.1";
const USUAL_PORT = 1880;

const userDir = process.env.AVRCAM_USER_DIR ?? join(root, ".node-red");

/** Many users have a Node-RED on the usual port already. */
function freePort(wanted) {
  return new Promise((resolve, reject) => {
    const probe = createServer().listen(wanted, HOST, () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
    probe.on("error", (error) => (wanted === 0 ? reject(error) : resolve(freePort(0))));
  });
}

/** The dashboard shows the tour's camera and its zone, since that is the one that the user teaches. */
function firstFlows() {
  const [tour, dashboard] = ["flows.json", "Dashboard.json"].map((name) =>
    JSON.parse(readFileSync(join(root, "examples", name), "utf8")),
  );
  const camera = tour.find(({ type }) => type === "avrcam-config").id;
  const kept = dashboard.filter(({ type }) => !["avrcam-config", "avrcam-zone"].includes(type));
  return [...tour, ...kept.map((node) => (node.camera ? { ...node, camera } : node))];
}

const port = Number(process.env.PORT) || (await freePort(USUAL_PORT));
const settings = {
  uiHost: HOST,
  uiPort: port,
  flowFile: "flows.json",
  flowFilePretty: true,
  nodesDir: [root],
  "avrcam-workbench": { openAtStart: true },
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: { tours: false, palette: { catalogues: [] } },
};

mkdirSync(userDir, { recursive: true });
const settingsFile = join(userDir, "settings.json");
const flowFile = join(userDir, "flows.json");
writeFileSync(settingsFile, JSON.stringify(settings, null, 2));
// What the user has deployed since is theirs to keep.
if (!existsSync(flowFile)) writeFileSync(flowFile, JSON.stringify(firstFlows(), null, 2));

const { default: RED } = await import("node-red");
RED.events.once("flows:started", () => {
  const address = `http://${HOST}:${port}`;
  console.log(
    `\n  Editor:     ${address}/\n  Stream:     ${address}/tour.mjpg\n  Snapshot:   ${address}/avrcam-snapshot\n  Dashboard:  ${address}/dashboard/avrcam\n`,
  );
});
process.argv = [...process.argv.slice(0, 2), "--userDir", userDir, "--settings", settingsFile];
await import("node-red/red.js");
