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
export function useBrowser(leave = (page) => page.goto("about:blank")) {
  needsBrowser();
  let browser;
  // One context and one page keep the editor's scripts compiled from test to test.
  let context;
  const errors = [];
  before(async () => {
    browser = await launchBrowser();
    context = await browser.newContext();
  });
  afterEach(async function () {
    for (const page of context.pages()) {
      await page.evaluate(() => localStorage.clear()).catch(() => {});
      await page.unrouteAll({ behavior: "ignoreErrors" });
      await (this.currentTest.isPassed() ? leave(page) : page.close());
    }
    assert.deepEqual(errors.splice(0), []);
  });
  after(() => browser?.close());
  return async (url, { viewport = { width: 1440, height: 900 } } = {}) => {
    const page = context.pages()[0] ?? (await context.newPage()).on("pageerror", (error) => errors.push(error.stack));
    await page.setViewportSize(viewport);
    page.setDefaultTimeout(30_000);
    if (url) await page.goto(url);
    return page;
  };
}

async function emptyEditor(page) {
  if (page.url() === "about:blank") return;
  if (await page.locator(".red-ui-tray").count()) return page.goto("about:blank");
  await page.evaluate(() => {
    const plugin = RED.plugins.getPlugin("avrcam-workbench");
    RED.sidebar.show("info");
    plugin.onremove();
    RED.nodes.version(null);
    RED.nodes.clear();
    RED.history.clear();
    plugin.onadd();
  });
}

/**
 * Returns a function that deploys flows and gives the editor's page on them, with a new workbench. The editor takes
 * longer to load than most tests to run, so it stays, and is emptied as it empties itself for another project.
 */
export function useEditor(server) {
  const openPage = useBrowser(emptyEditor);
  return async (flows) => {
    const page = await openPage();
    await emptyEditor(page);
    await server.deploy(flows);
    if (!page.url().startsWith(server.url)) return editorLoaded(await openPage(server.url));
    await page.evaluate(
      ({ rev, flows: deployed }) => {
        RED.nodes.version(rev);
        RED.nodes.import(deployed);
        RED.nodes.dirty(false);
        RED.workspaces.show(deployed.find(({ type }) => type === "tab").id);
        RED.view.redraw(true);
      },
      await server.json("flows", { headers: { "node-red-api-version": "v2" } }),
    );
    return page;
  };
}

export async function editorLoaded(page) {
  await page.locator("#red-ui-workspace-tabs li").first().waitFor();
  await page.locator("#red-ui-loading-progress").waitFor({ state: "hidden" });
  return page;
}

export async function deployFrom(page, server) {
  await server.restartedBy(() => page.click("#red-ui-header-button-deploy"));
  // The editor takes no click until it has heard of that too.
  await page.locator("#red-ui-header-shade").waitFor({ state: "hidden" });
}

/** In a node's form, at fractions of its picture. */
export async function clickOnPicture(form, ...points) {
  const board = form.locator(".avrcam-points");
  await board.hover();
  const { width, height } = await board.boundingBox();
  for (const [across, down] of points) await board.click({ position: { x: across * width, y: down * height } });
}

export async function openWorkbench(page) {
  await editorLoaded(page);
  await page.evaluate(() => RED.actions.invoke("avrcam:show-workbench"));
  return workbenchOn(page);
}

export function workbenchOn(page) {
  const root = page.locator(".avrcam-workbench");
  const stage = root.locator(".avrcam-screen .avrcam-stage > canvas");
  const layers = stage.locator("..");
  /** Takes the picture's pixels, for one that is 176 wide. Playwright then waits until that spot takes the pointer. */
  const at = async (x, y) => {
    const scale = (await stage.boundingBox()).width / 176;
    return { position: { x: (x + 0.5) * scale, y: (y + 0.5) * scale } };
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
    hover: async (x, y) => layers.hover(await at(x, y)),
    click: async (x, y, options = {}) => layers.click({ ...(await at(x, y)), ...options }),
    async drag(left, top, right, bottom) {
      await layers.dragTo(layers, {
        sourcePosition: (await at(left, top)).position,
        targetPosition: (await at(right, bottom)).position,
        steps: 4,
      });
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
