import assert from "node:assert/strict";
import fc from "fast-check";
import { findBlobs } from "../../src";
import { takes } from "../../src/vision/color/classifier";
import { anyColors } from "../support/arbitraries";
import { BLUE, blue, boxOf, GREEN, green, paint, RED, red } from "../support/fixtures";

const ALL = { minArea: 1, maxObjects: Number.POSITIVE_INFINITY };

function floodFill({ width, height, data }, colors) {
  const channels = data.length / (width * height);
  const slots = Array.from({ length: width * height }, (_, index) => {
    const [r, g, b, alpha = 255] = data.subarray(index * channels, (index + 1) * channels);
    return alpha < 128 ? 0 : colors.findIndex((color) => takes(color, r, g, b)) + 1;
  });
  const blobs = [];
  for (const [start, slot] of slots.entries()) {
    if (slot === 0) continue;
    const pixels = [[start % width, Math.floor(start / width)]];
    slots[start] = 0;
    for (const [x, y] of pixels) {
      for (let near = 0; near < 9; near++) {
        const [column, row] = [x + (near % 3) - 1, y + Math.floor(near / 3) - 1];
        if (column < 0 || column >= width || slots[row * width + column] !== slot) continue;
        slots[row * width + column] = 0;
        pixels.push([column, row]);
      }
    }
    const [xs, ys] = [pixels.map(([x]) => x), pixels.map(([, y]) => y)];
    const mean = (values) => Math.round((values.reduce((a, b) => a + b) / values.length) * 100) / 100;
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    blobs.push([slot, x, y, Math.max(...xs) - x + 1, Math.max(...ys) - y + 1, pixels.length, mean(xs), mean(ys)]);
  }
  return blobs.sort();
}

const summaries = (objects) =>
  objects.map((object) => [object.slot, ...boxOf(object), object.area, object.cx, object.cy]).sort();

/** Runs of a few pixel values, so that there are both wide areas and specks. */
const pictures = (pixel) =>
  fc
    .record({
      width: fc.integer({ min: 1, max: 24 }),
      height: fc.integer({ min: 1, max: 16 }),
      channels: fc.constantFrom(3, 4),
      palette: fc.array(fc.tuple(pixel, fc.constantFrom(255, 255, 128, 127, 0)), { minLength: 2, maxLength: 5 }),
      runs: fc.array(fc.tuple(fc.nat(4), fc.constantFrom(1, 1, 1, 2, 3, 11)), { minLength: 40, maxLength: 120 }),
      offset: fc.nat(3),
    })
    .map(({ width, height, channels, palette, runs, offset }) => {
      const pixels = runs.flatMap(([index, length]) => Array(length).fill(palette[index % palette.length].flat()));
      const data = new Uint8Array(offset + width * height * channels).subarray(offset);
      for (const at of data.keys()) data[at] = pixels[Math.floor(at / channels) % pixels.length][at % channels];
      return { width, height, data };
    });

describe("the precise engine", () => {
  it("finds what a plain flood fill finds", () => {
    const colors = [red, green, blue];
    fc.assert(
      fc.property(pictures(fc.constantFrom(RED, GREEN, BLUE, [0, 0, 0])), (picture) => {
        assert.deepEqual(summaries(findBlobs(picture, colors, ALL)), floodFill(picture, colors));
      }),
      { numRuns: 1000 },
    );
  });

  it("does so for any RGB and hue ranges, overlapping ones too", () => {
    fc.assert(
      fc.property(pictures(fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255))), anyColors, (picture, colors) => {
        assert.deepEqual(summaries(findBlobs(picture, colors, ALL)), floodFill(picture, colors));
      }),
      { numRuns: 80 },
    );
  });

  it("gives an object's box, centroid, pixel count, angle and fill", () => {
    assert.deepEqual(findBlobs(paint([[40, 30, 40, 30, RED]]), [blue, red]), [
      { color: "red", slot: 2, x: 40, y: 30, width: 40, height: 30, cx: 59.5, cy: 44.5, area: 1200, angle: 0, fill: 1 },
    ]);
  });

  it("measures angles counterclockwise from level", () => {
    const line = (stepX, stepY) =>
      paint(Array.from({ length: 20 }, (_, at) => [50 + stepX * at, 50 + stepY * at, 1, 1, RED]));
    const angles = [line(1, 0), line(1, -1), line(0, 1), line(1, 1)].map(
      (picture) => findBlobs(picture, [red])[0].angle,
    );
    assert.deepEqual(angles, [0, 45, 90, -45]);
  });

  it("finds a U as one object", () => {
    const [found, ...others] = findBlobs(
      paint([
        [10, 10, 5, 30, RED],
        [35, 10, 5, 30, RED],
        [10, 40, 30, 5, RED],
      ]),
      [red],
    );
    assert.deepEqual([boxOf(found), found.area, found.fill, others], [[10, 10, 30, 35], 450, 0.429, []]);
  });

  it("takes a hue range that wraps through red", () => {
    const picture = paint([
      [0, 0, 9, 9, [200, 20, 50]],
      [20, 0, 8, 8, [200, 50, 20]],
      [40, 0, 7, 7, [200, 140, 20]],
    ]);
    const wrapping = { name: "red", hue: [345, 15], saturation: [50, 100], value: [20, 100] };
    assert.deepEqual(
      findBlobs(picture, [wrapping]).map(({ x }) => x),
      [0, 20],
    );
  });

  it("drops objects under 16 pixels, and keeps the 256 largest", () => {
    const boxes = Array.from({ length: 900 }, (_, at) => [0, 2 * at, 1 + ((at * 7) % 900), 1, RED]);
    const picture = paint(boxes, { width: 900, height: 1800 });
    assert.deepEqual(
      findBlobs(picture, [red]).map(({ area }) => area),
      Array.from({ length: 256 }, (_, at) => 900 - at),
    );
    assert.equal(findBlobs(picture, [red], { maxObjects: 1000 }).length, 885);
  });

  it("names what is wrong with its arguments", () => {
    assert.throws(
      () => findBlobs({ width: 2, height: 2, data: new Uint8Array(5) }, [red]),
      /need 12 bytes \(RGB\) or 16/,
    );
    assert.throws(() => findBlobs(paint([]), [{ ...red, red: [0, 256] }]), { code: "INVALID_ARGUMENT" });
    assert.throws(() => findBlobs(paint([]), [red], { minArea: -1 }), /minArea must be/);
  });
});
