import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { findProgram, needs } from "./machine";

const PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
const FLAGS = [
  "--disable-gpu",
  "--disable-gpu-compositing",
  "--disable-software-rasterizer",
  "--in-process-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const needsBrowser = () => needs(...PROGRAMS);

export const launchBrowser = (flags = []) =>
  chromium.launch({ executablePath: findProgram(...PROGRAMS), args: [...FLAGS, ...flags] });

/** One Chromium for the suite. Returns a function that opens a page, on which any script error fails the test. */
export function useBrowser(flags = []) {
  needsBrowser();
  let browser;
  // One context and one page keep the editor's scripts compiled from test to test.
  let context;
  const errors = [];
  before(async () => {
    browser = await launchBrowser(flags);
    context = await browser.newContext();
  });
  afterEach(async () => {
    for (const page of context.pages()) {
      await page.evaluate(() => localStorage.clear()).catch(() => {});
      await page.unrouteAll();
      await page.goto("about:blank");
    }
    assert.deepEqual(errors.splice(0), []);
  });
  after(() => browser?.close());
  return async (url, { viewport = { width: 1440, height: 900 } } = {}) => {
    const page = context.pages()[0] ?? (await context.newPage()).on("pageerror", (error) => errors.push(error.stack));
    await page.setViewportSize(viewport);
    page.setDefaultTimeout(30_000);
    await page.goto(url);
    return page;
  };
}

export async function editorLoaded(page) {
  await page.locator("#red-ui-workspace-tabs li").first().waitFor();
  await page.locator("#red-ui-loading-progress").waitFor({ state: "hidden" });
  return page;
}

export const deployFrom = (page, server) => server.restartedBy(() => page.click("#red-ui-header-button-deploy"));

export async function openWorkbench(page) {
  await editorLoaded(page);
  await page.evaluate(() => RED.actions.invoke("avrcam:show-workbench"));
  return workbenchOn(page);
}

export function workbenchOn(page) {
  const root = page.locator(".avrcam-workbench");
  const stage = root.locator(".avrcam-screen .avrcam-stage > canvas");
  /** Takes the picture's pixels, for one that is 176 wide. */
  const point = async (x, y) => {
    await stage.scrollIntoViewIfNeeded();
    const box = await stage.boundingBox();
    return [box.x + ((x + 0.5) * box.width) / 176, box.y + ((y + 0.5) * box.width) / 176];
  };
  const handles = (scope) => ({
    root: scope,
    button: (name) => scope.getByRole("button", { name, exact: true }),
    field: (name) => scope.getByLabel(name, { exact: true }),
    shows: (text) => scope.getByText(text).first().waitFor(),
    async download(name) {
      const [download] = await Promise.all([page.waitForEvent("download"), this.button(name).click()]);
      return Buffer.concat(await (await download.createReadStream()).toArray());
    },
    async choose(name, file) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), this.button(name).click()]);
      await chooser.setFiles(file);
    },
  });
  return {
    ...handles(root),
    stage,
    async panel(title) {
      const panel = root.locator(".avrcam-side > details", { has: page.locator("> summary", { hasText: title }) });
      if (!(await panel.evaluate(({ open }) => open))) await panel.locator("> summary").click();
      return handles(panel);
    },
    hasPicture: () => root.getByText("Click an object to track it").waitFor(),
    hover: async (x, y) => page.mouse.move(...(await point(x, y))),
    click: async (x, y, options = {}) => page.mouse.click(...(await point(x, y)), options),
    async drag(left, top, right, bottom) {
      await page.mouse.move(...(await point(left, top)));
      await page.mouse.down();
      await page.mouse.move(...(await point(right, bottom)), { steps: 4 });
      await page.mouse.up();
    },
    /** What the stage shows at a pixel of the picture. */
    pixel: (x, y) =>
      stage.evaluate(
        (canvas, [column, row]) => {
          const scale = canvas.width / 176;
          return [
            ...canvas.getContext("2d").getImageData((column + 0.5) * scale, (row + 0.5) * scale, 1, 1).data,
          ].slice(0, 3);
        },
        [x, y],
      ),
    colorNames: () => root.getByLabel("Color name").evaluateAll((inputs) => inputs.map(({ value }) => value)),
  };
}
