import assert from "node:assert/strict";
import fc from "fast-check";
import { DumpAssembler, dumpLinesOf } from "../../src/core/protocol/dump";
import { Parser } from "../../src/core/protocol/parser";
import { renderSnapshot } from "../../src/core/snapshots/render";
import { readRenderSettings } from "../../src/core/snapshots/render-settings";
import { decodeByr, encodeByr } from "../../src/vision/formats/byr";
import { interpolate, mosaicOf } from "../../src/vision/pixels/bayer";
import { BLUE, blue, cameraBytes, fixture, pixelAt, pixelsOf, RED, red, twoBoxes } from "../support/fixtures";

const recordedLines = new Parser().push(cameraBytes("snapshot.jsonl")).filter(({ type }) => type === "line");

function assemble(lines) {
  const dump = new DumpAssembler();
  for (const line of lines) dump.add(line);
  return dump;
}

describe("a dump", () => {
  it("gives the mosaic that AVRcamVIEW saved, in any order of lines", () => {
    const saved = fixture("firmware", "snapshot.byr");
    const shuffled = fc.shuffledSubarray(recordedLines, { minLength: 72 });
    fc.assert(
      fc.property(shuffled, (lines) => Buffer.from(encodeByr(assemble(lines).mosaic)).equals(saved)),
      { numRuns: 10 },
    );
    assert.deepEqual(decodeByr(saved), assemble(recordedLines).mosaic);
  });

  it("is not complete with one line twice in place of another", () => {
    assert.equal(assemble(recordedLines.with(5, recordedLines[4])).isComplete, false);
  });

  it("interpolates to the scene, which the board shows 2 pixels to the left", async () => {
    const scene = await pixelsOf(fixture("firmware", "snapshot-scene.png"));
    const picture = interpolate(assemble(recordedLines).mosaic);
    let equal = 0;
    for (let y = 0; y < 144; y++) {
      for (let x = 0; x < 174; x++) {
        if (`${pixelAt(picture, x, y)}` === `${pixelAt(scene, x + 2, y).map((value) => 16 * Math.max(1, value >> 4))}`)
          equal++;
      }
    }
    // The rest lie on edges.
    assert.ok(equal / (174 * 144) > 0.85, `${equal} pixels are equal`);
  });

  it("fills the two missing columns from their neighbors, not with black", () => {
    assert.deepEqual(pixelAt(interpolate(assemble(recordedLines).mosaic), 175, 0), [48, 48, 48]);
  });

  it("survives the way to lines and back", () => {
    const mosaic = mosaicOf(twoBoxes());
    assert.deepEqual(assemble(dumpLinesOf(mosaic)).mosaic, mosaic);
  });
});

describe("rendering a snapshot", () => {
  const snapshot = { picture: twoBoxes(), objects: [{ slot: 1, x: 40, y: 30, width: 40, height: 30 }] };
  const render = (settings, colors = [red, blue]) => renderSnapshot(snapshot, readRenderSettings(settings), colors);
  const pixels = async (settings, colors) => pixelsOf((await render(settings, colors)).payload);

  it("gives a PNG by default", async () => {
    const { mimeType, width, height } = await render({});
    assert.deepEqual([mimeType, width, height], ["image/png", 176, 144]);
    assert.deepEqual(pixelAt(await pixels({}), 120, 100), BLUE);
  });

  it("gives JPEG, a data URL, raw bytes and .byr", async () => {
    assert.equal((await render({ format: "jpeg" })).payload.toString("hex", 0, 2), "ffd8");
    assert.match((await render({ format: "dataUrl" })).payload, /^data:image\/png;base64,iVBOR/);
    assert.ok((await render({ format: "raw" })).payload.equals(snapshot.picture.data));
    assert.deepEqual(decodeByr((await render({ format: "byr" })).payload), mosaicOf(snapshot.picture));
  });

  it("shows each pixel's own channel in the Bayer view", async () => {
    const bayer = await pixels({ view: "bayer" });
    assert.deepEqual(
      [pixelAt(bayer, 50, 40), pixelAt(bayer, 51, 40), pixelAt(bayer, 50, 41)],
      [
        [0, 32, 0],
        [224, 0, 0],
        [0, 0, 32],
      ],
    );
  });

  it("shows only what the colors take in the mask view", async () => {
    const mask = await pixels({ view: "mask" }, [red]);
    assert.deepEqual(
      [pixelAt(mask, 50, 40), pixelAt(mask, 120, 100)],
      [
        [208, 40, 40],
        [0, 0, 0],
      ],
    );
  });

  it("draws boxes at the scaled place, on a copy", async () => {
    const drawn = await pixels({ overlay: true, scale: 2 });
    assert.deepEqual([drawn.width, pixelAt(drawn, 80, 70), pixelAt(drawn, 82, 70)], [352, [255, 255, 255], RED]);
    await render({ overlay: true });
    assert.deepEqual(snapshot.picture, twoBoxes());
  });
});
