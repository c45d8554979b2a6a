import assert from "node:assert/strict";
import { decodeColorFile } from "../../src/core/colors/color-file";
import { deployFrom, openWorkbench, useEditor } from "../support/browser";
import { blue, boxOf, fixturePath, paint, pixelAt, pixelsOf, png, RED as RED_PIXEL, red } from "../support/fixtures";
import { useNodeRed } from "../support/node-red";
import { namesIn, stillLifeFlow, YELLOW_BOX } from "../support/still-life";
import { eventually, never } from "../support/waiting";

describe("the workbench's picture and colors, in a browser", function () {
  this.timeout(60_000);
  const server = useNodeRed();
  const openEditor = useEditor(server);

  async function open(camera = {}, keeps = () => true) {
    const page = await openEditor((await stillLifeFlow({ colors: [red], ...camera })).filter(keeps));
    const bench = await openWorkbench(page);
    await bench.hasPicture();
    return { page, bench };
  }
  const savedNames = (page) => page.evaluate(() => RED.nodes.node("camera").colors.map(({ name }) => name));
  const isDeployLit = (page) => page.evaluate(() => !$("#red-ui-header-button-deploy").hasClass("disabled"));

  const tracks = (names) => eventually(() => namesIn(server.seen("track").at(-1)) === names);

  it("teaches a color by dragging, tracks it at once, and still does after a deploy", async () => {
    const { page, bench } = await open();
    await bench.drag(104, 84, 134, 114);
    await tracks("red,yellow");
    await bench.shows("1 found · 100% match");
    await bench.shows("Press Deploy");
    await deployFrom(page, server);
    const { payload } = await server.sees("track", (msg) => namesIn(msg) === "red,yellow");
    assert.deepEqual(boxOf(payload.objects[0]), YELLOW_BOX);
    await bench.root.getByText("Press Deploy").waitFor({ state: "hidden" });
  });

  it("teaches from the keyboard, widens with Shift, and undoes each step alone", async () => {
    const { page, bench } = await open({ colors: [blue] });
    await bench.stage.focus();
    for (let step = 0; step < 7; step++) for (const key of ["ArrowRight", "ArrowDown"]) await page.keyboard.press(key);
    await page.keyboard.press("Enter");
    await tracks("yellow");
    await page.keyboard.down("Shift");
    await bench.click(60, 45);
    await page.keyboard.up("Shift");
    await tracks("yellow,yellow");
    await bench.button("Undo").click();
    await tracks("yellow");
    await bench.stage.press("Control+z");
    await tracks("");
    assert.deepEqual(await savedNames(page), ["blue"]);
  });

  it("follows the editor's own undo and redo, and offers to save colors that a flow has set", async () => {
    const { page, bench } = await open();
    await bench.click(120, 100);
    await tracks("red,yellow");
    await page.evaluate(() => RED.actions.invoke("core:undo"));
    await tracks("red");
    assert.deepEqual([await savedNames(page), await isDeployLit(page)], [["red"], false]);
    await page.evaluate(() => RED.actions.invoke("core:redo"));
    await tracks("red,yellow");
    // An answer from before the undo arrives after it, as on a slow network.
    const held = [];
    await page.route("**/live*", async (route) => held.push({ route, response: await route.fetch() }));
    await eventually(() => held.length === 1);
    await page.evaluate(() => RED.actions.invoke("core:undo"));
    await tracks("red");
    await held[0].route.fulfill({ response: held[0].response });
    await eventually(() => held.length === 2);
    assert.deepEqual([await bench.colorNames(), await bench.button("Save them").isVisible()], [["red"], false]);
    await page.unrouteAll({ behavior: "ignoreErrors" });
    await held[1].route.fulfill({ response: held[1].response }).catch(() => {});
    await server.json("avrcam/cameras/camera/command", { body: { command: "setColors", argument: [blue, red] } });
    await bench.button("Save them").click();
    assert.deepEqual([await savedNames(page), await isDeployLit(page)], [["blue", "red"], true]);
  });

  it("shows a dropped photo's objects, names a brown one, rules out a false one, and goes back to its own picture", async () => {
    const { page, bench } = await open({ engine: "precise" });
    const boxes = [
      [20, 20, 40, 40, [96, 52, 24]],
      [110, 30, 26, 44, [104, 56, 28]],
    ];
    await bench.root.evaluate(
      (target, bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], "sweets.png", { type: "image/png" }));
        target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      },
      [...(await png(paint(boxes, { ground: [220, 220, 220] })))],
    );
    await page.getByText("The flow now sees sweets.png").waitFor();
    await eventually(async () => (await bench.pixel(90, 120))[0] > 200);
    await bench.click(40, 40);
    await tracks("brown,brown");
    await bench.shows("2 found");
    await bench.click(120, 50, { button: "right" });
    await tracks("brown");
    await page.getByRole("button", { name: "Stop", exact: true }).click();
    await tracks("red");
    assert.deepEqual(await savedNames(page), ["red", "brown"]);
  });

  it("reads out a tall picture in the pixels of its messages", async () => {
    const page = await openEditor(await stillLifeFlow({ engine: "precise" }, paint([], { width: 640, height: 2000 })));
    const bench = await openWorkbench(page);
    await bench.hasPicture();
    const { x, y, width, height } = await bench.stage.boundingBox();
    await page.mouse.move(x + width - 3, y + height - 3);
    await bench.shows(/x 6[23]\d, y 19[6-9]\d/);
  });

  it("hands a camera with no track node a flow", async () => {
    const { page, bench } = await open({}, ({ id }) => id !== "track" && id !== "zone");
    await bench.button("Add a job").click();
    await bench.button("Find objects").click();
    await deployFrom(page, server);
    await bench.shows(/track: [1-9]\d* sent/);
  });

  it("lights up the pixels that a color takes, follows its sliders, and holds back an overlap", async () => {
    const { page, bench } = await open();
    await bench.field("Light up colors").check();
    await bench.button("Adjust red").click();
    const isLit = async () => (await bench.pixel(60, 45))[0] > 180;
    assert.deepEqual([await isLit(), (await bench.pixel(120, 100))[0] < 100], [true, true]);
    await bench.field("Red max").fill("208");
    assert.equal(await isLit(), false);
    await bench.field("Green max").fill("240");
    await page.waitForFunction(() => RED.nodes.node("camera").colors[0].green[1] === 240);
    await bench.button("Add").click();
    await bench.shows('"red" and "orange" overlap');
    await never(async () => `${await savedNames(page)}` !== "red", 600);
  });

  it("calibrates the lens, marks a floor, and refuses spots in a row", async () => {
    const { page, bench } = await open({ engine: "precise" });
    await bench.button("Adjust red").click();
    await bench.field("Real width").fill("10");
    await bench.field("Real width").blur();
    const panel = await bench.panel("Measure");
    await panel.field("Distance").fill("30");
    await panel.button("Calibrate").click();
    await panel.shows("The field of view is");
    await panel.button("Mark four spots").click();
    for (const spot of [
      [10, 10],
      [160, 10],
      [160, 130],
      [10, 130],
    ])
      await bench.click(...spot);
    const type = async (number, place) => {
      for (const [index, axis] of ["x", "y"].entries())
        await panel.field(`Spot ${number}, ${axis}`).fill(`${place[index]}`);
    };
    for (const [index, place] of [
      [0, 0],
      [15, 0],
      [30, 0],
      [0, 12],
    ].entries())
      await type(index + 1, place);
    await panel.shows("lie in a row");
    await type(3, [15, 12]);
    await panel.button("Done").click();
    await deployFrom(page, server);
    const [{ distance, place }] = (await server.sees("track", namesIn)).payload.objects;
    assert.ok(
      Math.abs(distance - 30) < 0.2 && Math.hypot(place.x - 4.95, place.y - 3.45) < 0.2,
      JSON.stringify({ distance, place }),
    );
  });

  it("takes a snapshot, reads pixels, shows Bayer, and saves and opens pictures", async () => {
    const { bench } = await open();
    await bench.button("Snapshot").click();
    await bench.button("Back to live").waitFor();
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
    const [json, clm] = [await bench.download("Export"), await bench.download(".clm")];
    assert.deepEqual(decodeColorFile(json).colors, [{ ...red, name }]);
    await bench.button("Clear all").click();
    assert.deepEqual(await bench.colorNames(), []);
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
