import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { clickOnPicture, deployFrom, openWorkbench } from "./browser";
import { eventually } from "./waiting";

/** A purple box that waits on the left, crosses to the right and waits there. It has none of the demo's colors. */
function makeBeltVideo(path) {
  const box = "color=0x9030c0:48x48:20[box];[0][box]overlay=40+clip((t-1)*300\\,0\\,200):100";
  const input = ["-f", "lavfi", "-i", "color=0x908878:320x240:20", "-filter_complex", box];
  execFileSync("ffmpeg", ["-y", "-loglevel", "error", ...input, "-t", "2.2", "-pix_fmt", "yuv420p", path]);
}

/** Collects what goes to the debug sidebar. */
async function listenToDebug(page, heard) {
  await page.exposeFunction("hear", (text) => heard.push(text)).catch(() => {});
  await page.evaluate(() => RED.comms.subscribe("debug", (_, { msg }) => window.hear(msg)));
}

async function addLine(page) {
  await page.locator(".red-ui-palette-node[data-palette-type=avrcam-zone]").hover();
  await page.mouse.down();
  await page.mouse.move(500, 400, { steps: 5 });
  // The editor notices a moment later that the node is over its canvas.
  await page.mouse.move(510, 410, { steps: 5 });
  await page.mouse.up();
  await page.locator(".red-ui-flow-node-group", { hasText: "area" }).dblclick();
  await page.waitForFunction(() => document.activeElement.closest(".red-ui-tray"));
  const form = page.locator(".red-ui-tray");
  await form.getByLabel("Shape").selectOption("line");
  await clickOnPicture(form, [0.5, 0.1], [0.5, 0.9]);
  await page.click("#node-dialog-ok");
  await form.waitFor({ state: "detached" });
}

/** From an empty flow to a counted video that outlasts deploys and a restart, as a user would go. */
export async function setUpOwnCamera(page, server, video) {
  makeBeltVideo(video);
  const heard = [];
  await server.deploy([{ id: "tab", type: "tab", label: "Flow 1" }]);
  await page.goto(server.url);
  let bench = await openWorkbench(page);
  await listenToDebug(page, heard);
  await page.evaluate(() => RED.actions.invoke("avrcam:show-full-view"));
  await bench.button("Add a camera").click();
  await bench.button("A video or picture file").click();
  await bench.field("The file's path").fill(video);
  await page.keyboard.press("Enter");
  await bench.button("Find objects").click();
  await bench.shows("Press Deploy to see the picture");
  await deployFrom(page, server);
  await bench.hasPicture();

  const isAtRest = async () => (await bench.pixel(26, 68))[2] > 170;
  await eventually(async () => {
    if (!(await isAtRest())) return false;
    await bench.button("Freeze").click();
    return (await isAtRest()) || bench.button("Back to live").click();
  });
  await bench.click(35, 68);
  await bench.button("Back to live").click();
  await bench.button("Back to the flow").click();
  await addLine(page);
  await deployFrom(page, server);

  const saved = await server.json("flows");
  const camera = saved.find(({ type }) => type === "avrcam-config");
  const live = () => server.json(`avrcam/cameras/${camera.id}/live`);
  await eventually(async () => (await live()).zones[0].forward >= 2);
  // With the video halted, only stored totals can be there afterward.
  await page.evaluate(() => {
    Object.assign(RED.nodes.filterNodes({ type: "avrcam-virtual" })[0], { d: true, changed: true });
    RED.nodes.dirty(true);
  });
  await deployFrom(page, server);
  const totals = await eventually(async () => (await live()).zones.find(({ forward }) => forward >= 2));
  await server.restart();
  await eventually(async () => (await live()).zones[0].forward > 0);
  assert.deepEqual([(await live()).zones, (await live()).status.hasPicture], [[totals], false]);

  await page.goto(server.url);
  bench = await openWorkbench(page);
  await listenToDebug(page, heard);
  await page.evaluate(() => {
    Object.assign(RED.nodes.filterNodes({ type: "avrcam-virtual" })[0], { d: undefined, changed: true });
    RED.nodes.dirty(true);
  });
  await deployFrom(page, server);
  await eventually(async () => (await live()).zones[0].counts.purple.forward > totals.forward);
  assert.deepEqual(await bench.colorNames(), ["purple"]);
  assert.deepEqual([(await live()).status.source, (await live()).colors], ["file", camera.colors]);
  assert.deepEqual(await server.json("flows"), saved);
  assert.deepEqual([...new Set(heard.flatMap((text) => /"color":"(\w+)"/.exec(text)?.[1] ?? []))], ["purple"]);
}
