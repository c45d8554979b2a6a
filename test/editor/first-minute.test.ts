import assert from "node:assert/strict";
import { deployFrom, launchBrowser, needsBrowser, workbenchOn } from "../support/browser";
import { doFirstMinute, fakeCamera, OPENS_WORKBENCH } from "../support/first-minute";
import { needs, useCleanup, useFolder } from "../support/machine";
import { example, useNodeRed } from "../support/node-red";
import { eventually } from "../support/waiting";

describe("the first minute, in a browser", function () {
  this.timeout(90_000);
  needs("ffmpeg");
  needsBrowser();
  const server = useNodeRed(OPENS_WORKBENCH);
  const file = useFolder();
  const cleanUp = useCleanup();

  async function open(flags) {
    const browser = await launchBrowser(flags);
    cleanUp(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(server.url);
    return page;
  }

  it("tracks the user's own object from the tour for as long as the page is open, and then nothing", async () => {
    await server.deploy(example("flows"));
    const page = await open(fakeCamera(file("camera.y4m")));
    await workbenchOn(page).shows(/^demo: \d in view/);
    const bench = await doFirstMinute(page, server);
    const status = async () => (await server.json(`avrcam/cameras/${example("flows")[1].id}/live`)).status;
    await bench.button("Back to the flow").click();
    await page.locator(".red-ui-flow-node-status-label", { hasText: "browser: 1 in view" }).first().waitFor();
    await page.evaluate(() => RED.sidebar.show("debug"));
    const { frames } = await status();
    await eventually(async () => (await status()).frames > frames + 15);
    assert.ok(await page.getByText("The flow now sees this computer's camera").isVisible());
    await page.close();
    await eventually(async () => /nothing to look at/.test((await status()).problem));
    assert.deepEqual(server.seen("objects").at(-1).payload.objects, []);
  });

  it("makes a camera from nothing, and says so when the browser refuses its camera", async () => {
    await server.deploy([{ id: "tab", type: "tab", label: "Flow 1" }]);
    const page = await open(["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream=deny"]);
    const bench = workbenchOn(page);
    await bench.button("Use this computer's camera").click();
    await bench.shows("The browser refused access to the camera");
    await deployFrom(page, server);
    await bench.shows("no picture");
    const types = (await server.json("flows")).map(({ type }) => type);
    assert.deepEqual(types.sort(), ["avrcam-config", "tab"]);
  });
});
