import assert from "node:assert/strict";
import { decodeByr } from "../../src/vision/formats/byr";
import { BLUE, pixelAt, pixelsOf, RED, red, twoBoxes } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { eventually } from "../support/waiting";

describe("avrcam-snapshot", () => {
  const flows = useFlows();

  async function take(settings, camera = {}) {
    const { virtual, snapshot } = await flows.load({ colors: [red], ...camera }, { virtual: {}, snapshot: settings });
    await virtual.ask({ payload: twoBoxes() });
    return { ...(await snapshot.ask({ topic: "kept" })), statuses: snapshot.statuses };
  }
  const pixels = async (settings, camera) => pixelsOf((await take(settings, camera)).payload);

  for (const engine of ["firmware", "precise"]) {
    for (const [format, mimeType, read] of [
      ["png", "image/png", pixelsOf],
      ["jpeg", "image/jpeg", pixelsOf],
      ["dataUrl", "image/png", (url) => pixelsOf(Buffer.from(url.replace("data:image/png;base64,", ""), "base64"))],
      ["raw", "application/octet-stream", (data) => ({ width: 176, channels: 3, data })],
    ]) {
      it(`gives ${format} on the ${engine} engine`, async () => {
        const msg = await take({ format }, { engine });
        assert.deepEqual([msg.width, msg.height, msg.mimeType, msg.topic], [176, 144, mimeType, "kept"]);
        const pixel = pixelAt(await read(msg.payload), 120, 100);
        assert.ok(
          pixel.every((value, channel) => Math.abs(value - BLUE[channel]) <= 3),
          `${pixel}`,
        );
      });
    }

    it(`gives a .byr file on the ${engine} engine`, async () => {
      const { payload } = await take({ format: "byr" }, { engine });
      assert.ok(Buffer.isBuffer(payload));
      assert.equal(decodeByr(payload).data[40 * 176 + 61], RED[0]);
    });
  }

  it("shows the Bayer mosaic", async () => {
    const picture = await pixels({ view: "bayer" });
    assert.deepEqual(
      [pixelAt(picture, 60, 40), pixelAt(picture, 61, 40), pixelAt(picture, 60, 41)],
      [
        [0, 32, 0],
        [224, 0, 0],
        [0, 0, 32],
      ],
    );
  });

  it("shows the mask", async () => {
    const picture = await pixels({ view: "mask" });
    assert.deepEqual(
      [pixelAt(picture, 60, 40), pixelAt(picture, 120, 100)],
      [
        [208, 40, 40],
        [0, 0, 0],
      ],
    );
  });

  it("scales the picture and draws the boxes on it", async () => {
    const picture = await pixels({ overlay: true, scale: "2" });
    assert.deepEqual(
      [picture.width, pixelAt(picture, 80, 90), pixelAt(picture, 159, 90), pixelAt(picture, 120, 90)],
      [352, [255, 255, 255], [255, 255, 255], RED],
    );
  });

  it("refuses what a flood asks beyond 32 snapshots, and goes on", async () => {
    const { snapshot, errors } = await flows.load({ engine: "precise" }, { snapshot: {} });
    for (let count = 0; count < 50; count++) snapshot.send({});
    await eventually(() => snapshot.output.length === 32);
    assert.deepEqual(
      errors.map(({ error }) => error.code),
      Array(18).fill("QUEUE_FULL"),
    );
    assert.equal((await snapshot.ask({})).width, 352);
  });

  it("shows its progress on a camera that is as slow as a real one", async () => {
    const { snapshot } = await flows.load({ faithful: true }, { snapshot: {} });
    snapshot.send({});
    await eventually(() => snapshot.statuses().filter((status) => status === "progress").length >= 3);
  });
});
