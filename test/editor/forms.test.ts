import assert from "node:assert/strict";
import { clickOnPicture, deployFrom, useEditor } from "../support/browser";
import { useNodeRed } from "../support/node-red";
import { namesIn, stillLifeFlow } from "../support/still-life";

describe("the nodes' forms, in a browser", function () {
  this.timeout(60_000);
  const server = useNodeRed();
  const openEditor = useEditor(server);
  let page;

  beforeEach(async () => {
    page = await openEditor(await stillLifeFlow());
  });

  async function openForm(id) {
    await page.evaluate((nodeId) => {
      const node = RED.nodes.node(nodeId);
      if (node.z) RED.editor.edit(node);
      else RED.editor.editConfig("", node.type, nodeId);
    }, id);
    // The editor moves the focus once its tray has slid in.
    await page.waitForFunction(() => document.activeElement.closest(".red-ui-tray"));
    return page.locator(".red-ui-tray");
  }

  async function saveAndDeploy() {
    await page.click("#node-dialog-ok, #node-config-dialog-ok");
    await page.locator(".red-ui-tray").waitFor({ state: "detached" });
    await deployFrom(page, server);
  }

  it("shows each node's help, label and status in words", async () => {
    await page
      .locator("#track .red-ui-flow-node-status-label", { hasText: "1 in view" })
      .waitFor({ state: "attached" });
    for (const id of ["camera", "track", "zone", "command", "snapshot", "virtual"]) {
      const form = await openForm(id);
      assert.doesNotMatch(await form.innerText(), /\w+\.(fields|choices|units|headings|tips)\.|colors\.\w/);
      await form.getByRole("button", { name: "Open the workbench" }).waitFor();
      const type = id === "camera" ? "config" : id;
      assert.match(await page.evaluate((name) => RED.nodes.getNodeHelp(name), `avrcam-${type}`), /<h3>Details<\/h3>/);
      await page.click("#node-dialog-cancel, #node-config-dialog-cancel");
      await form.waitFor({ state: "detached" });
    }
  });

  it("validates and changes a track node", async () => {
    const form = await openForm("track");
    await form.getByLabel("Min. area").pressSequentially("x");
    await form.locator("#node-input-minArea.input-error").waitFor();
    await form.getByLabel("Min. area").fill("10");
    await form.getByLabel("Output").selectOption("target");
    await form.getByLabel("red", { exact: true }).check();
    await saveAndDeploy();
    await server.sees("track", ({ payload }) => payload?.color === "red");
  });

  it("draws a track node's region on the picture", async () => {
    const form = await openForm("track");
    await clickOnPicture(form, [0.5, 0.75], [0.125, 0.125]);
    const numbers = await form
      .locator("#avrcam-track-region input")
      .evaluateAll((inputs) => inputs.map(({ value }) => value));
    assert.ok(
      [22, 18, 66, 90].every((expected, index) => Math.abs(numbers[index] - expected) <= 1),
      `${numbers}`,
    );
    await saveAndDeploy();
    const { region } = (await server.json("flows")).find(({ id }) => id === "track");
    assert.deepEqual(region.picture, { width: 176, height: 144 });
  });

  it("draws an area with the pointer and a line with the keys, and says why points are bad", async () => {
    let form = await openForm("zone");
    await clickOnPicture(form, [0.6, 0.1], [0.9, 0.1]);
    await form.getByText("at least 3 points").waitFor();
    await clickOnPicture(form, [0.9, 0.9]);
    await form
      .getByRole("button", { name: "Point 1." })
      .dragTo(form.locator(".avrcam-points canvas"), { targetPosition: { x: 5, y: 5 } });
    await clickOnPicture(form, [0.1, 0.9]);
    await saveAndDeploy();
    await server.sees("zone", ({ payload }) => payload.count === 1);

    form = await openForm("zone");
    await form.getByLabel("Shape").selectOption("line");
    await form.getByRole("application").press("Enter");
    for (const key of ["Enter", "Shift+ArrowLeft", "ArrowDown"]) await page.keyboard.press(key);
    await form.getByRole("button", { name: "Turn the arrow" }).click();
    assert.equal(await form.getByLabel("Points", { exact: true }).inputValue(), "[[0.65,0.76],[0.25,0.25]]");
    await form.getByRole("button", { name: "Open the workbench" }).click();
    await page.locator(".avrcam-full").waitFor();
    await deployFrom(page, server);
    await server.sees("zone", ({ payload }) => payload.forward === 0);
  });

  it("changes a command node", async () => {
    await (await openForm("command")).getByLabel("Command").selectOption("version");
    await saveAndDeploy();
    await server.press("ask");
    await server.sees("command", ({ payload }) => payload.version === "AVRcam v1.4");
  });

  it("changes a snapshot node", async () => {
    const form = await openForm("snapshot");
    await form.getByLabel("Format").selectOption("jpeg");
    await form.getByLabel("Scale").fill("2");
    await saveAndDeploy();
    await server.sees("track", namesIn);
    await server.press("shoot");
    await server.sees("snapshot", ({ mimeType, width }) => mimeType === "image/jpeg" && width === 352);
  });

  it("changes a virtual node, and shows only the fields that apply", async () => {
    const form = await openForm("virtual");
    assert.equal(await form.locator("#node-input-url").isVisible(), false);
    await form.getByLabel("Looks at").selectOption("url");
    await form.locator("#node-input-url.input-error").waitFor();
    await form.getByLabel("Looks at").selectOption("scene");
    await saveAndDeploy();
    await server.sees("track", (msg) => namesIn(msg) === "blue,green,red");
  });

  it("lists the webcams found by name, and keeps a typed password out of the flow", async () => {
    await page.route("**/avrcam/devices*", (route) =>
      route.fulfill({ json: [{ id: "/dev/v4l/by-id/hd", name: "HD <b>Webcam" }] }),
    );
    const form = await openForm("virtual");
    await form.getByLabel("Looks at").selectOption("url");
    await form.locator("#node-input-url").fill("rtsp://me:ab#cd@127.0.0.1/live");
    await form.getByLabel("Looks at").selectOption("device");
    await form.getByLabel("Webcam").selectOption({ label: "HD <b>Webcam" });
    await page.click("#node-dialog-ok");
    await form.waitFor({ state: "detached" });
    const { device, url, credentials } = await page.evaluate(() =>
      RED.nodes.convertNode(RED.nodes.node("virtual"), true),
    );
    assert.deepEqual(
      [device, url, credentials],
      ["/dev/v4l/by-id/hd", "rtsp://127.0.0.1/live", { user: "me", password: "ab#cd" }],
    );
  });

  it("offers the ports found under the serial path, and keeps any other text", async () => {
    await page.route("**/avrcam/ports*", (route) =>
      route.fulfill({ json: [{ path: "/dev/ttyUSB7", label: "NXTCam" }] }),
    );
    const form = await openForm("camera");
    await form.getByLabel("Connection").selectOption("serial");
    const path = form.locator("#node-config-input-path[list]");
    const offered = await path.evaluate(({ list }) => [...list.options].map(({ value, label }) => [value, label]));
    assert.deepEqual(offered, [["/dev/ttyUSB7", "NXTCam"]]);
    await path.pressSequentially("/dev/ttyUSB");
    await path.press("Tab");
    assert.equal(await path.inputValue(), "/dev/ttyUSB");
  });

  it("changes a camera: it wants a port for serial, flags an overlap, and saves the engine and the colors", async () => {
    const form = await openForm("camera");
    await form.getByLabel("Connection").selectOption("serial");
    await form.locator("#node-config-input-path.input-error").waitFor();
    await form.getByLabel("Connection").selectOption("virtual");
    await form.getByRole("button", { name: "Add", exact: true }).click();
    await form.getByLabel("Color name").fill("warm");
    await form.getByRole("slider", { name: "Green min" }).fill("16");
    await form.getByRole("button", { name: "Add", exact: true }).click();
    await form.getByText('"warm" and "orange" overlap').waitFor();
    await form.getByLabel("Tracking").selectOption("precise");
    await form.getByText("overlap").waitFor({ state: "hidden" });
    await saveAndDeploy();
    await server.sees("track", ({ payload }) => payload.objects[0]?.color === "warm" && payload.objects[0].fill === 1);
  });
});
