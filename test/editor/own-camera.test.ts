import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { VirtualDevice } from "../../src/virtual-cam/device/device";
import { deployFrom, openWorkbench, useEditor } from "../support/browser";
import { deviceOnTcp, makeDevice } from "../support/devices";
import { paint, png, RED as RED_PIXEL, red } from "../support/fixtures";
import { useCleanup, useFolder } from "../support/machine";
import { example, useNodeRed } from "../support/node-red";
import { namesIn, stillLifeFlow } from "../support/still-life";
import { eventually } from "../support/waiting";

describe("the user's own camera and colors, in a browser", function () {
  this.timeout(120_000);
  const server = useNodeRed();
  const openEditor = useEditor(server);
  const cleanUp = useCleanup();
  const file = useFolder();
  const invoke = (page, action) => page.evaluate((name) => RED.actions.invoke(name), action);

  it("takes an example to a photo and its object with no form, and replaces the starter colors", async () => {
    writeFileSync(file("ball.png"), await png(paint([[124, 54, 24, 24, [240, 130, 20]]])));
    const page = await openEditor(example("Follow a ball"));
    const bench = await openWorkbench(page);
    await bench.shows("This is a demo scene");
    await bench.button("Choose your camera").click();
    await bench.button("A video or picture file").click();
    await bench.field("The file's path").fill(file("ball.png"));
    await bench.button("Add camera").click();
    await deployFrom(page, server);
    await eventually(async () => (await bench.pixel(136, 66))[0] > 230 && (await bench.pixel(5, 140))[0] === 48);
    await bench.click(136, 66);
    await bench.shows('No node uses "orange"');
    await bench.button('Use it in "ball"').click();
    await deployFrom(page, server);
    await server.sees("motors", ({ payload: { left, right } }) => left > right && left + right > 0);
    assert.deepEqual(await bench.colorNames(), ["orange"]);
  });

  it("carries a new name over to the nodes, in the editor and in the running flow, as one step", async () => {
    const flow = await stillLifeFlow({ colors: [red], engine: "precise" }, paint([[40, 30, 40, 30, RED_PIXEL]]));
    const wants = { track: ["RED"], zone: ["red"] };
    const idle = { ...flow.find(({ id }) => id === "track"), id: "idle", name: "idle", minArea: 9999, wires: [] };
    const page = await openEditor([
      ...flow.map((node) => (wants[node.id] ? { ...node, colors: wants[node.id] } : node)),
      idle,
    ]);
    const bench = await openWorkbench(page);
    const names = () =>
      page.evaluate(() =>
        ["camera", "track", "zone"].map((id) => RED.nodes.node(id).colors.map((c) => c.name ?? c)).join(),
      );
    await bench.hasPicture();
    assert.match(await (await bench.panel("Messages")).root.innerText(), /idle: 1 sent\s+No object in view/);
    await bench.field("Color name").fill("ball");
    await server.sees("track", (msg) => namesIn(msg) === "ball");
    await server.sees("zone", ({ payload }) => payload.counts.ball === 1);
    assert.equal(await names(), "ball,ball,ball");
    await invoke(page, "core:undo");
    assert.equal(await names(), "red,RED,red");
    await eventually(() => namesIn(server.seen("track").at(-1)) === "red");
    assert.doesNotMatch(server.log(), /has no color/);

    await bench.button("Edit this camera").click();
    await page.waitForFunction(() => document.activeElement.closest(".red-ui-tray"));
    const field = page.locator(".red-ui-tray").getByLabel("Color name");
    await field.fill("");
    await field.pressSequentially("box");
    await page.click("#node-config-dialog-ok");
    assert.equal(await names(), "box,box,box");
    await page.locator(".red-ui-tray").waitFor({ state: "detached" });
    await invoke(page, "core:undo");
    assert.equal(await names(), "red,RED,red");
  });

  it("leaves the stored colors of an AVRcam alone until it is taught, and tells how old its snapshot is", async () => {
    const device = makeDevice(VirtualDevice);
    const bridge = await deviceOnTcp(device);
    cleanUp(() => bridge.stop().then(() => device.powerOff()));
    const stored = [...device.colorMap];
    const page = await openEditor(example("Pan and tilt"));
    for (const id of ["_ADD_", example("Pan and tilt")[1].id]) {
      await page.evaluate((camera) => RED.editor.editConfig("", "avrcam-config", camera), id);
      await page.waitForFunction(() => document.activeElement.closest(".red-ui-tray"));
      const form = page.locator(".red-ui-tray");
      await form.getByLabel("Connection").selectOption("tcp");
      await form.locator("#node-config-input-host").fill("127.0.0.1");
      await form.locator("#node-config-input-port").fill(`${bridge.port}`);
      assert.equal(await form.getByLabel("Color name").count(), 0);
      if (id === "_ADD_") {
        await form.getByRole("button", { name: "Add", exact: true }).last().click();
        await form.getByText("They replace all its stored ones").waitFor();
      }
      await page.click(id === "_ADD_" ? "#node-config-dialog-cancel" : "#node-config-dialog-ok");
      await form.waitFor({ state: "detached" });
    }
    await deployFrom(page, server);
    const bench = await openWorkbench(page);
    await bench.shows("replaces them all");
    await bench.button("Snapshot").click();
    await bench.button("Back to live").click();
    await bench.shows(/Snapshot from [1-9] s ago/);
    assert.deepEqual([...device.colorMap], stored);
  });
});
