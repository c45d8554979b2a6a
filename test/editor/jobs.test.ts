import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { deployFrom, openWorkbench, useEditor } from "../support/browser";
import { paint, png } from "../support/fixtures";
import { LAMPS, lamp } from "../support/lamp";
import { needs, useFolder } from "../support/machine";
import { example, useNodeRed, WITH_DASHBOARD } from "../support/node-red";
import { eventually } from "../support/waiting";

const [ORANGE, CYAN] = [
  [240, 130, 20],
  [20, 200, 220],
];
const sweets = paint([
  [30, 60, 20, 20, ORANGE],
  [110, 30, 20, 20, ORANGE],
  [70, 110, 4, 4, ORANGE],
]);

describe("the workbench's jobs, from an empty flow", function () {
  this.timeout(60_000);
  needs("ffmpeg");
  const server = useNodeRed(WITH_DASHBOARD);
  const openEditor = useEditor(server);
  const file = useFolder();

  /** Gets as far as the picture. `finish` deploys, checks the number of clicks, and gives what the flow sends. */
  async function start(job, source, withDashboard = false) {
    const path = typeof source === "string" ? source : file("picture.png");
    if (path !== source) writeFileSync(path, await png(source));
    const page = await openEditor([{ id: "tab", type: "tab" }]);
    const bench = await openWorkbench(page);
    await page.evaluate(() => {
      // The first is on the workbench's tab.
      window.clicks = 1;
      window.onpointerdown = () => window.clicks++;
    });
    await bench.button("Full view").click();
    await bench.button("A video or picture file").click();
    await bench.field("The file's path").fill(path);
    await page.keyboard.press("Enter");
    if (withDashboard) await bench.field("Also show it on a dashboard").check();
    await bench.button(job).click();
    await deployFrom(page, server);
    await bench.hasPicture();
    const live = async () => server.json(`avrcam/cameras/${(await server.json("avrcam/cameras"))[0].id}/live`);
    async function finish(isRight, most = 10) {
      await bench.shows("That is all");
      await deployFrom(page, server);
      assert.ok((await page.evaluate(() => window.clicks)) <= most);
      await eventually(async () => isRight((await live()).senders[0]?.sample ?? {}, await live()));
    }
    return { page, bench, finish };
  }

  for (const [job, isRight] of [
    ["Find objects", ({ color }) => color === "orange"],
    ["Count them in the picture", (_, { frame }) => frame?.objects.length === 2],
    ["Follow a ball", ({ distance }) => distance > 0],
  ]) {
    it(`${job} takes at most 10 clicks`, async () => {
      const { bench, finish } = await start(job, sweets);
      await bench.shows("Click one of your objects");
      await bench.click(40, 70);
      await finish(isRight);
    });
  }

  it("Count what crosses a line takes at most 10 clicks, with a dashboard", async () => {
    const { bench, finish } = await start("Count what crosses a line", sweets, true);
    await bench.click(40, 70);
    await bench.shows("Drag the line");
    await bench.drag(88, 10, 88, 130);
    await finish((_, { zones: [zone] }) => zone?.counts.orange && zone.points[0][1] < 0.1);
    assert.equal((await fetch(`${server.origin}/avrcam-dashboard.jpg`)).status, 200);
  });

  it("gives a second dashboard a page of its own, and leaves the full view on Escape after a deploy", async () => {
    const { page, bench } = await start("Find objects", sweets, true);
    await bench.button("Add a job").click();
    await bench.field("Also show it on a dashboard").check();
    await bench.button("Watch an area").click();
    await deployFrom(page, server);
    const pages = (await server.json("flows")).filter(({ type }) => type === "ui-page");
    assert.deepEqual(
      pages.map(({ path }) => path),
      ["/avrcam", "/avrcam2"],
    );
    await page.keyboard.press("Escape");
    await page.locator(".avrcam-full").waitFor({ state: "detached" });
  });

  it("Watch an area takes at most 10 clicks, and its area can be moved and undone", async () => {
    const { page, bench, finish } = await start("Watch an area", sweets);
    await bench.click(40, 70);
    await bench.shows("Drag over the area");
    await bench.drag(10, 40, 70, 100);
    await finish(({ count }) => count === 1);
    const left = () => page.evaluate(() => RED.nodes.filterNodes({ type: "avrcam-zone" })[0].points[0][0]);
    const before = await left();
    await bench.button("Move").click();
    await bench.drag(40, 70, 84, 70);
    assert.ok(Math.abs((await left()) - before - 0.25) < 0.01);
    await page.evaluate(() => RED.actions.invoke("core:undo"));
    assert.equal(await left(), before);
  });

  it("Read a lamp takes at most 10 clicks, and one more for its second state", async () => {
    const { page, bench, finish } = await start("Read a lamp", lamp(LAMPS.off));
    await bench.shows("Drag a box closely");
    await bench.drag(74, 58, 97, 81);
    await page.keyboard.type("off");
    await bench.button("This is…").click();
    writeFileSync(file("picture.png"), await png(lamp(LAMPS.red)));
    await eventually(async () => (await bench.pixel(86, 70))[0] > 200);
    await bench.field("The state's name, such as off").fill("red");
    await bench.button("This is…").click();
    await finish(({ state }) => state === "red", 11);
  });

  it("Follow a line takes at most 10 clicks", async () => {
    const { bench, finish } = await start(
      "Follow a line",
      paint([[120, 0, 12, 144, [30, 60, 200]]], { ground: [210, 210, 210] }),
    );
    await bench.shows("Click the tape");
    await bench.click(126, 130);
    await finish(({ offset }) => offset > 0.3);
  });

  it("Locate a robot takes at most 10 clicks", async () => {
    const { bench, finish } = await start(
      "Locate a robot",
      paint([
        [60, 60, 14, 14, ORANGE],
        [76, 60, 14, 14, CYAN],
      ]),
    );
    await bench.shows("rear patch");
    await bench.click(66, 66);
    await bench.shows("Now click the front patch");
    await bench.click(82, 66);
    await finish(({ color, heading, place }) => color === "robot" && heading === 0 && place);
  });

  it("keeps a lesson that is still being learned when Deploy is pressed", async () => {
    const { page, bench } = await start("Find objects", sweets);
    await page.evaluate(() => {
      RED.nodes.dirty(true);
      const canvas = document.querySelector(".avrcam-screen canvas");
      canvas.addEventListener("pointerup", () => document.querySelector("#red-ui-header-button-deploy").click());
    });
    await server.restartedBy(() => bench.click(40, 70));
    assert.equal((await server.json("flows")).find(({ type }) => type === "avrcam-config").colors[0].name, "orange");
  });

  it("gives a blind camera another source, and names a disabled flow", async () => {
    writeFileSync(file("right.png"), await png(sweets));
    const flow = example("Follow a line").map((node) =>
      node.source ? { ...node, source: "file", file: file("wrong.png") } : node,
    );
    const page = await openEditor(flow);
    const bench = await openWorkbench(page);
    await bench.button("Choose your camera").click();
    await bench.button("A video or picture file").click();
    await bench.field("The file's path").fill(file("right.png"));
    await bench.button("Add camera").click();
    await deployFrom(page, server);
    await bench.hasPicture();
    assert.equal((await server.json("avrcam/cameras")).length, 1);
    await page.evaluate(() => RED.actions.invoke("core:disable-flow"));
    await deployFrom(page, server);
    await bench.shows('the flow "Follow a line", which is disabled');
  });

  it("gives a second stream a free path, and names a bad setting by its label", async () => {
    const page = await openEditor(
      example("Dashboard").map((node) => (node.maxWidth ? { ...node, path: "/camera" } : node)),
    );
    const [path, problem] = await page.evaluate(() => {
      const type = RED.nodes.getType("avrcam-stream");
      const node = { type: "avrcam-stream", path: "/camera", _def: type, _: type._ };
      type.onadd.call(node);
      return [node.path, type.defaults.maxRate.validate.call(node, "fast", {})];
    });
    assert.equal(path, "/camera2");
    assert.match(problem, /^"Max. rate" must be a number/);
  });

  it("rewinds, says why a box came, and tells what a correction has changed", async () => {
    const boxes = "color=0xf08214:20x20:10[a];color=0xe07820:30x18:10[b];[0][a]overlay=30:60[c];[c][b]overlay=110:30";
    const input = ["-f", "lavfi", "-i", "color=0x303030:176x144:10", "-filter_complex", boxes];
    execFileSync("ffmpeg", ["-y", "-loglevel", "error", ...input, "-t", "2", "-pix_fmt", "yuv420p", file("clip.mp4")]);
    const { page, bench } = await start("Find objects", file("clip.mp4"));
    await bench.click(40, 70);
    await bench.shows("2 found");
    await bench.hover(125, 39);
    await bench.shows(/orange, \d+% match: another shape/);
    await bench.hover(90, 120);
    await bench.shows("Outside the color");
    await bench.root.getByRole("slider", { name: /last 20 seconds/ }).press("ArrowLeft");
    await bench.button("Back to live").waitFor();
    await bench.click(125, 39, { button: "right" });
    await bench.shows(/Found in (\d+) of \1 pictures, was \1; 0 other boxes, was \1/);
    await bench.button("Undo that").click();
    await bench.shows("2 found");
    assert.equal(await page.getByText("other boxes").isVisible(), false);
  });
});
