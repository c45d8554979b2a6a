import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchBrowser } from "./support/browser";
import { doFirstMinute, fakeCamera, OPENS_WORKBENCH } from "./support/first-minute";
import { ROOT } from "./support/fixtures";
import { useCleanup } from "./support/machine";
import { startNodeRed } from "./support/node-red";
import { setUpOwnCamera } from "./support/own-camera";
import { run, usePackage } from "./support/package";
import { namesIn } from "./support/still-life";
import { eventually } from "./support/waiting";

const NAME = "node-red-contrib-avrcam";
const TYPES = ["config", "track", "zone", "command", "snapshot", "virtual", "stream", "line"].map(
  (name) => `avrcam-${name}`,
);

describe("the package, installed outside the checkout", function () {
  this.timeout(900_000);
  const cleanUp = useCleanup();
  const packed = usePackage();
  const { install } = packed;
  const runtimes = new Map();

  async function start(redVersion, nodeVersion, userDir) {
    if (!runtimes.has(redVersion))
      runtimes.set(redVersion, install(`red-${redVersion}`, `node-red@${redVersion}`, `node@${nodeVersion}`));
    const modules = join(runtimes.get(redVersion), "node_modules");
    const programs = { node: join(modules, "node", "bin", "node"), red: join(modules, "node-red", "red.js") };
    const server = await startNodeRed({ nodesDir: undefined, ...OPENS_WORKBENCH }, { userDir, ...programs });
    cleanUp(() => server.stop());
    assert.match(
      server.log(),
      new RegExp(`Node-RED version: v${redVersion}\\..*\n.*Node.js +version: v${nodeVersion}\\.`),
    );
    return server;
  }

  async function assertRunsTour(server) {
    await server.deploy(await server.json(`library/examples/flows/${NAME}/flows`));
    await server.sees("objects", (msg) => namesIn(msg) === "blue,green,red");
    await server.sees("picture", ({ mimeType }) => mimeType === "image/png");
    assert.deepEqual(await server.json("avrcam/recordings"), []);
  }

  /** Each starts with no fault in its settings. What would reach for a webcam, a broker or a dashboard stays out. */
  async function assertRunsExamples(server) {
    const isOutside = ({ type }) => /^(mqtt|ui-)/.test(type);
    for (const file of readdirSync(join(ROOT, "examples"))) {
      const flow = await server.json(`library/examples/flows/${NAME}/${encodeURIComponent(file.replace(".json", ""))}`);
      const onScene = (node) => (node.type === "avrcam-virtual" ? { ...node, source: "scene" } : node);
      await server.deploy(flow.filter((node) => !isOutside(node)).map(onScene));
      const { id } = flow.find(({ type }) => type === "avrcam-config");
      await eventually(async () => (await server.json(`avrcam/cameras/${id}/live`)).frame?.objects.length > 0);
      assert.doesNotMatch(server.log(), /\[(error|warn)\]|"name":"errors"/, file);
    }
  }

  it("is under 1 MB, and has built code, types, help, icons, examples and the license, but no sources or tests", () => {
    const paths = packed.files.map(({ path }) => path);
    const ofNode = (type) =>
      [`${type}.js`, `${type}.html`, `locales/en-US/${type}.html`, `icons/${type}.svg`].map(
        (name) => `dist/nodes/${type}/${name}`,
      );
    const wanted = ["LICENSE", "README.md", "dist/src/index.d.ts", "examples/flows.json", ...TYPES.flatMap(ofNode)];
    assert.ok(packed.size < 1e6, `${packed.size} bytes`);
    assert.deepEqual(
      wanted.filter((path) => !paths.includes(path)),
      [],
    );
    assert.deepEqual(
      paths.filter((path) => /^(test|bench)\/|(?<!\.d)\.ts$/.test(path)),
      [],
    );
  });

  it("has what the flow library's scorecard looks for", () => {
    const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    assert.ok(
      manifest.license &&
        manifest.keywords.includes("node-red") &&
        manifest["node-red"].version &&
        manifest.engines.node,
    );
    assert.ok(Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).length <= 6);
    for (const type of TYPES)
      assert.ok(
        readFileSync(join(ROOT, "dist", "nodes", type, `${type}.html`), "utf8").includes(`registerType("${type}", {`),
        type,
      );
  });

  for (const [redVersion, nodeVersion] of [
    [4, 20],
    [5, 24],
  ]) {
    it(`runs the tour, the first minute and a camera's set-up from the tarball on Node-RED ${redVersion} with Node.js ${nodeVersion}`, async () => {
      const userDir = install(`user-${redVersion}`, "--engine-strict", "--omit=dev", packed.tarball);
      const server = await start(redVersion, nodeVersion, userDir);
      await assertRunsExamples(server);
      await assertRunsTour(server);
      const browser = await launchBrowser(fakeCamera(join(userDir, "camera.y4m")));
      cleanUp(() => browser.close());
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      await page.goto(server.url);
      await doFirstMinute(page, server);
      await page.close();
      const laptop = await browser.newPage({ viewport: { width: 1366, height: 800 } });
      await setUpOwnCamera(laptop, server, join(userDir, "belt.mp4"));
    });
  }

  it("runs the tour after an upload through the palette, with no restart", async () => {
    const server = await start(4, 20, install("upload"));
    const body = new FormData();
    body.append("tarball", new Blob([readFileSync(packed.tarball)]), packed.filename);
    const response = await fetch(`${server.url}nodes`, { method: "POST", body });
    assert.equal(response.status, 200, await response.text());
    await assertRunsTour(server);
  });

  it("runs the examples from a git URL of the last commit, on Node-RED 4 and 5", async () => {
    const installed = install("git", "--allow-git=root", `git+${pathToFileURL(ROOT)}`);
    const copy = install("git-5");
    cpSync(installed, copy, { recursive: true, verbatimSymlinks: true });
    for (const server of [await start(4, 20, installed), await start(5, 24, copy)]) {
      await assertRunsExamples(server);
      await assertRunsTour(server);
    }
  });

  it("gives the manual's plain script openCamera and findBlobs, with types", () => {
    const folder = install("script", packed.tarball, "@types/node@20");
    const [, script] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs", "scripts.md"), "utf8"));
    writeFileSync(
      join(folder, "script.mts"),
      `${script}\n// @ts-expect-error\nif (false) openCamera({ engine: "fast" });`,
    );
    run(
      process.execPath,
      [require.resolve("typescript/bin/tsc"), "--strict", "--module", "node16", "--types", "node", "script.mts"],
      folder,
    );
    assert.match(run(process.execPath, ["script.mjs"], folder), /^red at \d+.*\n(.*\n)*yellow/m);
  });
});
