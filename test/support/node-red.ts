import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./fixtures";
import { freePort, makeFolder, removeFolder, startProgram } from "./machine";
import { eventually } from "./waiting";

const SEEN = "SEEN ";

const STARTED = /Started (modified )?(flows|nodes)/g;

const flowIn = (folder) => (name) => JSON.parse(readFileSync(join(ROOT, folder, `${name}.json`), "utf8"));
export const example = flowIn("examples");
export const releasedExample = flowIn("test/fixtures/released/examples");

/** As of the second release, where they differ from today's. */
export const secondReleaseExample = flowIn("test/fixtures/released/examples-2");

/** Loading the dashboard takes longer than most tests. */
export const WITH_DASHBOARD = { externalModules: {} };
export const WITH_PROBES = { nodesDir: [ROOT, join(ROOT, "test", "support", "nodes")] };

/** Makes each debug node print its message, for `seen`. */
function printing(node) {
  if (node.type !== "debug") return node;
  const { id, z, x, y, name } = node;
  const func = `
    const short = (key, value) => (value?.type === "Buffer" ? value.data.slice(0, 8) : value);
    node.log("${SEEN}" + JSON.stringify({ name: node.name, msg }, short));`;
  return { id, z, x, y, name, type: "function", func, outputs: 0, wires: [] };
}

/** A real Node-RED in a process of its own, with the built package. Its settings are the stock ones, less all that goes online. */
export async function startNodeRed(
  extraSettings = {},
  { userDir = makeFolder(), node = process.execPath, red = require.resolve("node-red/red.js"), flags = [], env } = {},
) {
  const port = await freePort();
  const stock = require(join(dirname(red), "settings.js"));
  const settings = {
    ...stock,
    uiHost: "127.0.0.1",
    uiPort: port,
    nodesDir: [ROOT],
    telemetry: { enabled: false, updateNotification: false },
    externalModules: { palette: { denyList: ["@flowfuse/node-red-dashboard"] } },
    editorTheme: { ...stock.editorTheme, tours: false, palette: { catalogues: [] } },
    ...extraSettings,
  };
  const code = Object.entries(extraSettings).flatMap(([key, value]) =>
    typeof value === "function" ? [`${key}: ${value}`] : [],
  );
  writeFileSync(join(userDir, "settings.js"), `module.exports = { ...${JSON.stringify(settings)}, ${code} };`);
  const args = [red, "-u", userDir, "-s", join(userDir, "settings.js")];
  const program = startProgram(node, [...flags, ...args], { cwd: userDir, env: { ...process.env, ...env } });
  const starts = () => [...program.output.matchAll(STARTED)];
  // Flows may start before the server listens, or after.
  const isUp = () => starts().length > 0 && program.output.includes("Server now running");
  await eventually(isUp, 60_000).catch(async (error) => {
    await program.stop();
    throw new Error(`${error.message}\n${program.output}`);
  });
  const origin = `http://127.0.0.1:${port}`;
  const url = `${origin}${settings.httpAdminRoot ?? ""}/`;
  let outputStart = 0;
  let deployed = [];
  let usualToken;
  const server = {
    origin,
    url,
    userDir,
    pid: program.pid,
    useToken(token) {
      usualToken = token;
    },
    /** Since the last deploy, or since what `mark` gave. */
    log: (since = outputStart) => program.output.slice(since),
    mark: () => program.output.lastIndexOf("\n") + 1,
    request(path, { body, token = usualToken, headers: given, ...options } = {}) {
      const isJson = body !== undefined && !(body instanceof Uint8Array);
      const headers = {
        // Node-RED may end an idle connection just as it is used again.
        connection: "close",
        ...given,
        ...(isJson && { "content-type": "application/json" }),
        ...(token && { authorization: `Bearer ${token}` }),
      };
      return fetch(url + path, {
        method: body === undefined ? "GET" : "POST",
        headers,
        body: isJson ? JSON.stringify(body) : body,
        ...options,
      });
    },
    json: async (path, options) => (await server.request(path, options)).json(),
    /** A deploy is answered before its flows have started. */
    async restartedBy(deploy) {
      const before = starts().length;
      await deploy();
      await eventually(() => starts().length > before);
      outputStart = starts().at(-1).index;
    },
    deploy(flows, kind = "full") {
      deployed = flows;
      return server.restartedBy(async () =>
        assert.equal(
          (await server.request("flows", { body: flows.map(printing), headers: { "node-red-deployment-type": kind } }))
            .status,
          204,
        ),
      );
    },
    async press(name) {
      const { id } = deployed.find((node) => node.type === "inject" && node.name === name);
      await server.request(`inject/${id}`, { method: "POST" });
    },
    /** The messages that have reached the debug node of this name since the last deploy. */
    seen(name, since = undefined) {
      const lines = server.log(since).split("\n").slice(0, -1);
      const printed = lines.filter((line) => line.includes(SEEN)).map((line) => JSON.parse(line.split(SEEN)[1]));
      return printed.filter((each) => each.name === name).map(({ msg }) => msg);
    },
    /** A node's last status, with WITH_PROBES. */
    statusOf(id) {
      const lines = program.output.match(/^STATUS .*\n/gm) ?? [];
      const { fill, text } = lines.map((line) => JSON.parse(line.slice(7))).findLast((each) => each.id === id) ?? {};
      return `${fill}: ${text}`;
    },
    sees: (name, matches = () => true, limit = undefined) => eventually(() => server.seen(name).find(matches), limit),
    /** Starts Node-RED anew on the same folder, and on another port. */
    async restart(signal = "SIGINT") {
      await program.stop(signal);
      const next = await startNodeRed(extraSettings, { userDir, node, red, flags, env });
      return Object.assign(server, next);
    },
    async stop(signal = undefined) {
      await program.stop(signal);
      removeFolder(userDir);
    },
  };
  return server;
}

/** One Node-RED for the whole suite. */
export function useNodeRed(settings = {}, options = {}) {
  const server = {};
  before(async function () {
    this.timeout(70_000);
    Object.setPrototypeOf(server, await startNodeRed(settings, options));
  });
  after(() => server.stop?.());
  return server;
}
