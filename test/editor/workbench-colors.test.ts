import assert from "node:assert/strict";
import { decodeColorFile } from "../../src/core/colors/color-file";
import { deployFrom, openWorkbench, useBrowser } from "../support/browser";
import { boxOf, fixturePath, pixelAt, pixelsOf, RED as RED_PIXEL, red } from "../support/fixtures";
import { useNodeRed } from "../support/node-red";
import { namesIn, stillLifeFlow, YELLOW_BOX } from "../support/still-life";
import { eventually } from "../support/waiting";

describe("the sidebar's picture and colors, in a browser", function () {
  this.timeout(60_000);
  const openPage = useBrowser();
  const server = useNodeRed();

  async function open(camera = {}, keeps = () => true) {
    await server.deploy((await stillLifeFlow({ colors: [red], ...camera })).filter(keeps));
    const page = await openPage(server.url);
    const bench = await openWorkbench(page);
    await bench.hasPicture();
    return { page, bench };
  }
  const savedNames = (page) => page.evaluate(() => RED.nodes.node("camera").colors.map(({ name }) => name));
  const isDeployLit = (page) => page.evaluate(() => !$("#red-ui-header-button-deploy").hasClass("disabled"));

  for (const engine of ["firmware", "precise"]) {
    it(`teaches a color by dragging, keeps it, and after a deploy tracks it, on the ${engine} engine`, async () => {
      const { page, bench } = await open({ engine });
      await bench.drag(104, 84, 134, 114);
      await bench.root.getByRole("slider", { name: engine === "precise" ? "Hue min" : "Red min" }).waitFor();
      assert.deepEqual([await bench.colorNames(), await isDeployLit(page)], [["red", "yellow"], false]);
      await bench.button("Keep").click();
      await deployFrom(page, server);
      const { payload } = await server.sees("track", (msg) => namesIn(msg) === "red,yellow");
      assert.deepEqual(boxOf(payload.objects[0]), YELLOW_BOX);
      await bench.shows("2 in view");
    });
  }

  it("keeps colors as an edit that can be undone", async () => {
    const { page, bench } = await open();
    await bench.click(120, 100);
    await bench.button("Keep").click();
    assert.deepEqual([await savedNames(page), await isDeployLit(page)], [["red", "yellow"], true]);
    await page.evaluate(() => RED.actions.invoke("core:undo"));
    assert.deepEqual([await savedNames(page), await isDeployLit(page)], [["red"], false]);
  });

  it("teaches from the keyboard, tries the color with one click, and reverts", async () => {
    const { page, bench } = await open();
    await bench.stage.focus();
    for (let step = 0; step < 7; step++) for (const key of ["ArrowRight", "ArrowDown"]) await page.keyboard.press(key);
    await page.keyboard.press("Enter");
    await bench.button("Try").press("Enter");
    await server.sees("track", (msg) => namesIn(msg) === "red,yellow");
    assert.deepEqual(await savedNames(page), ["red"]);
    await bench.button("Revert").click();
    await eventually(() => namesIn(server.seen("track").at(-1)) === "red");
  });

  it("shows the boxes of a tried color on a photo that the precise engine has reported once", async () => {
    const { bench } = await open({ engine: "precise" });
    await bench.click(120, 100);
    await bench.button("Try").click();
    const colorsShown = async () =>
      (await server.json("avrcam/cameras/camera/live")).frame.objects.map(({ color }) => color);
    await eventually(async () => `${await colorsShown()}` === "yellow,red");
    assert.deepEqual(server.seen("track").map(namesIn), ["", "red"]);
  });

  it("hands a camera with no track node a flow to drop on the canvas", async () => {
    const { page, bench } = await open({}, ({ id }) => id !== "track");
    await bench.button("Add a flow that tracks them").click();
    await page.mouse.move(700, 400, { steps: 3 });
    await page.mouse.click(700, 400);
    await deployFrom(page, server);
    await bench.shows("1 in view");
  });

  it("lights up the pixels that a color takes, and follows its sliders", async () => {
    const { bench } = await open();
    await bench.button("Still").click();
    await bench.button("Adjust red").click();
    const isLit = async () => (await bench.pixel(60, 45))[0] > 180;
    assert.deepEqual([await isLit(), (await bench.pixel(120, 100))[0] < 100], [true, true]);
    await bench.field("Red max").fill("208");
    assert.equal(await isLit(), false);
  });

  it("widens the selected color with Shift, and flags an overlap with both names", async () => {
    const { page, bench } = await open();
    await bench.button("Adjust red").click();
    await page.keyboard.down("Shift");
    await bench.click(120, 100);
    await page.keyboard.up("Shift");
    assert.deepEqual(await bench.colorNames(), ["red"]);
    assert.ok(Number(await bench.field("Green max").inputValue()) >= 192);
    await bench.button("Add").click();
    await bench.shows('"red" and "orange" overlap');
    assert.deepEqual([await bench.button("Try").isDisabled(), await bench.button("Keep").isDisabled()], [true, true]);
  });

  it("takes a snapshot, reads pixels, shows Bayer, and saves and opens pictures", async () => {
    const { bench } = await open();
    await bench.button("Snapshot").click();
    await bench.root.locator("[aria-pressed=true]", { hasText: "Still" }).waitFor();
    await bench.hover(60, 45);
    await bench.shows("x 60, y 45: R 224, G 32, B 32");
    assert.deepEqual(pixelAt(await pixelsOf(await bench.download("PNG")), 60, 45), RED_PIXEL);
    assert.equal((await bench.download(".byr")).length, 101_376);
    await bench.field("Raw Bayer").check();
    assert.deepEqual(await bench.pixel(61, 44), [224, 0, 0]);
    await bench.field("Raw Bayer").uncheck();
    await bench.choose("Open", fixturePath("firmware", "snapshot.byr"));
    await eventually(async () => `${await bench.pixel(120, 100)}` !== "224,192,16");
    await bench.choose("Open", fixturePath("README.md"));
    await bench.shows("That file is not a picture");
  });

  it("exports and imports colors, and shows a name as text", async () => {
    const name = '<img src=x onerror="throw 1">';
    const { bench } = await open({ name, colors: [{ ...red, name }] });
    const [json, clm] = [await bench.download("JSON"), await bench.download(".clm")];
    assert.deepEqual(decodeColorFile(json).colors, [{ ...red, name }]);
    await bench.button("Clear all").click();
    assert.deepEqual([await bench.colorNames(), await bench.button("Try").isDisabled()], [[], true]);
    for (const [buffer, expected] of [
      [clm, "color1"],
      [json, name],
    ]) {
      await bench.choose("Import", { name: "colors", mimeType: "text/plain", buffer });
      await eventually(async () => `${await bench.colorNames()}` === expected);
    }
    assert.equal(await bench.root.locator("img").count(), 0);
  });
});
