import assert from "node:assert/strict";
import fc from "fast-check";
import { contains, wholeOf } from "../../src/base/geometry";
import { atOnce } from "../../src/base/work";
import { Classifier } from "../../src/vision/color/classifier";
import { STEP_COUNT, StepTable } from "../../src/vision/color/step-table";
import { isTransparent } from "../../src/vision/pixels/picture";
import { BlobScanner, runsOf, scan } from "../../src/vision/scanner/blob-scanner";
import { rangeLayer } from "../../src/vision/scanner/range-layer";
import { SimdRunReader } from "../../src/vision/scanner/simd-run-reader";
import { StepMap } from "../../src/vision/scanner/step-map";

const endsOf = (max) => fc.oneof(fc.integer({ min: 0, max }), fc.constantFrom(0, max));
const rangeOf = (max) => fc.tuple(endsOf(max), endsOf(max)).map((ends) => ends.sort((a, b) => a - b));
const anyColors = fc
  .array(
    fc.oneof(
      fc.record({ red: rangeOf(255), green: rangeOf(255), blue: rangeOf(255) }),
      fc.record({ hue: fc.tuple(endsOf(360), endsOf(360)), saturation: rangeOf(100), value: rangeOf(100) }),
    ),
    { maxLength: 8 },
  )
  .map((colors) => colors.map((color, index) => ({ name: `c${index}`, ...color })));

const anyPicture = fc
  .record({
    width: fc.integer({ min: 1, max: 70 }),
    height: fc.integer({ min: 1, max: 6 }),
    channels: fc.constantFrom(3, 4),
  })
  .chain((shape) => {
    const length = shape.width * shape.height * shape.channels;
    return fc.uint8Array({ minLength: length, maxLength: length }).map((data) => ({ ...shape, data }));
  });

function layersOf(picture, colors) {
  const classifier = Classifier.of(colors);
  const simd = rangeLayer(picture, classifier);
  assert.ok(simd.readerOf(wholeOf(picture)) instanceof SimdRunReader, "This Node.js runs no WebAssembly SIMD.");
  return [simd, rangeLayer(picture, classifier, false)];
}

const readersOf = (picture, colors) => layersOf(picture, colors).map((layer) => layer.readerOf(wholeOf(picture)));
const ALL = { minArea: 1, maxObjects: 1e6 };
const scannersOf = (picture, colors) => layersOf(picture, colors).map((layer) => new BlobScanner(layer, ALL));
const objectsOf = (scanner) => scanner.finish().map((component) => component.toObject(""));

describe("the WebAssembly and the JavaScript run reader", () => {
  it("see a window as they would see that part alone, and give each piece's runs on request", () => {
    const cut = fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99), fc.nat(99));
    const property = fc.property(anyPicture, anyColors, cut, (picture, colors, [a, b, c, d]) => {
      const [x, y] = [a % picture.width, b % picture.height];
      const window = { x, y, width: 1 + (c % (picture.width - x)), height: 1 + (d % (picture.height - y)) };
      const classifier = Classifier.of(colors);
      const wanted = new Uint8Array(picture.width * picture.height).map((_, at) => {
        const first = at * picture.channels;
        const slot = isTransparent(picture, first) ? 0 : classifier.slotOf(...picture.data.subarray(first, first + 3));
        return contains(window, at % picture.width, Math.floor(at / picture.width)) ? slot : 0;
      });
      for (const layer of layersOf(picture, colors)) {
        const found = new Uint8Array(wanted.length);
        for (const piece of atOnce(scan(layer, { ...ALL, window })))
          for (const [row, start, end] of runsOf(layer, piece))
            found.fill(piece.slot, row * picture.width + start, row * picture.width + end);
        assert.deepEqual(found, wanted);
      }
    });
    fc.assert(property, { numRuns: 60 });
  });

  it("give the same objects, for any colors and any width", () => {
    const property = fc.property(anyPicture, anyColors, (picture, colors) => {
      const [simd, table] = scannersOf(picture, colors).map(objectsOf);
      assert.deepEqual(simd, table);
    });
    fc.assert(property, { numRuns: 500 });
  });

  const hue = (from, to, saturation = [0, 100], value = [0, 100]) => ({ hue: [from, to], saturation, value });
  const SAMPLES = {
    "narrow ranges": [
      hue(0, 0, [0, 50]),
      hue(60, 60),
      hue(119, 121),
      hue(180, 240, [33, 34]),
      hue(300, 360, [100, 100]),
      hue(359, 1),
      hue(7, 53, [20, 80], [20, 20]),
      hue(241, 299, [1, 99], [1, 99]),
    ],
    "strong colors, with an RGB range between them": [
      hue(340, 20, [45, 100], [25, 100]),
      { red: [16, 80], green: [144, 240], blue: [0, 96] },
      hue(90, 250, [61, 100], [10, 90]),
    ],
  };
  for (const [name, ranges] of Object.entries(SAMPLES)) {
    it(`agree on all 16.7 million pixel values, for ${name}`, () => {
      const colors = ranges.map((range, index) => ({ name: `c${index}`, ...range }));
      const [width, height] = [65_536, 256];
      const data = new Uint8Array(3 * width * height);
      for (let pixel = 0, at = 0; at < data.length; pixel++) {
        data[at++] = pixel;
        data[at++] = pixel >> 8;
        data[at++] = pixel >> 16;
      }
      const readers = readersOf({ width, height, channels: 3, data }, colors);
      const rows = readers.map(() => ({
        count: 0,
        starts: new Int32Array(width + 2),
        slots: new Uint8Array(width + 1),
      }));
      const slotsSeen = new Set();
      for (let y = 0; y < height; y++) {
        for (const [index, reader] of readers.entries()) reader.read(y, rows[index]);
        assert.deepEqual(rows[0], rows[1], `blue ${y}`);
        for (const slot of rows[0].slots.subarray(0, rows[0].count)) slotsSeen.add(slot);
      }
      assert.equal(slotsSeen.size, colors.length + 1);
    });
  }

  it("give the same objects when two scans take turns", () => {
    const job = fc.tuple(anyPicture, anyColors);
    const property = fc.property(job, job, (...scans) => {
      const pairs = scans.map((each) => scannersOf(...each));
      for (let row = 0; row < 6; row++) for (const [simd] of pairs) simd.scanRows(1);
      for (const [simd, table] of pairs) assert.deepEqual(objectsOf(simd), objectsOf(table));
    });
    fc.assert(property);
  });

  it("leave a range that ends between whole numbers to JavaScript", () => {
    const picture = { width: 1, height: 1, channels: 3, data: Uint8Array.of(255, 45, 0) } as const;
    const colors = [{ name: "red", ...hue(10.5, 10.6) }];
    const layer = rangeLayer(picture, Classifier.of(colors));
    assert.ok(!(layer.readerOf(wholeOf(picture)) instanceof SimdRunReader));
    assert.equal(atOnce(scan(layer, ALL)).length, 1);
  });

  it("give the same steps and the same patches at each, also with a table that has met the pixels before", () => {
    const taught = fc.array(fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const property = fc.property(anyPicture, taught, fc.nat(STEP_COUNT - 1), (picture, pixels, step) => {
      const colors = pixels.map((pixel) => ({ ...hue(0, 360), minMatch: 1, look: { like: [{ pixel }] } }));
      const table = new StepTable(colors);
      const maps = [
        StepMap.of(picture, table),
        StepMap.of(picture, table),
        StepMap.of(picture, new StepTable(colors), false),
      ].map(atOnce);
      const [first, again, plain] = maps.map((map) => [
        map.codes,
        objectsOf(new BlobScanner(map.layer([1, 3], step), ALL)),
      ]);
      assert.deepEqual([first, again], [plain, plain]);
    });
    fc.assert(property);
  });
});
