import assert from "node:assert/strict";
import fc from "fast-check";
import { findBlobs } from "../../src";
import { atOnce } from "../../src/base/work";
import { PRECISE_ENGINE } from "../../src/vision/analysis/precise-engine";
import { readColors } from "../../src/vision/color/read-colors";
import { teach } from "../../src/vision/teaching/teach";
import { paint } from "../support/fixtures";
import { click, disk, GROUND, scene } from "../support/shapes";

const [RED, GREEN, PALE] = [
  [200, 30, 40],
  [40, 170, 60],
  [235, 130, 135],
];
const BY_HAND = { name: "red", hue: [340, 15], saturation: [50, 100], value: [30, 100] };
const learn = (picture, lesson, colors = []) => atOnce(teach(picture, lesson, colors, PRECISE_ENGINE)).colors;
const see = (picture, colors) => atOnce(PRECISE_ENGINE.analyze(picture, colors)).objects;
const triple = (x, y, rgb) => [...disk(x, y, 20, rgb), ...disk(x + 38, y, 20, rgb), ...disk(x + 19, y + 33, 20, rgb)];

describe("objects that touch", () => {
  const taught = learn(scene(disk(100, 100, 20, RED)), click("red", 100, 100));

  it("are one object for a color that does not ask to split them", () => {
    assert.equal(see(scene(triple(100, 100, RED)), readColors([BY_HAND])).length, 1);
    assert.throws(() => readColors([{ ...BY_HAND, split: "maybe" }]), /split of "red"/);
  });

  it("are each found at their own place, in any chain", () => {
    const link = fc.record({ turn: fc.integer({ min: -50, max: 50 }), pitch: fc.integer({ min: 32, max: 39 }) });
    const chain = fc.tuple(fc.array(link, { minLength: 1, maxLength: 3 }), fc.boolean());
    fc.assert(
      fc.property(chain, ([links, isTaught]) => {
        const centers = [[60, 120]];
        for (const { turn, pitch } of links) {
          const [[x, y], angle] = [centers.at(-1), (turn * Math.PI) / 180];
          centers.push([Math.round(x + pitch * Math.cos(angle)), Math.round(y + pitch * Math.sin(angle))]);
        }
        const colors = isTaught ? taught : readColors([{ ...BY_HAND, split: true }]);
        const found = see(scene(...centers.map(([x, y]) => disk(x, y, 20, RED))), colors);
        assert.equal(found.length, centers.length);
        for (const [x, y] of centers) assert.ok(found.some(({ cx, cy }) => Math.hypot(cx - x, cy - y) < 4));
      }),
    );
  });

  it("are told apart in a tight pile, whose gaps are no highlights", () => {
    const pile = [0, 1, 2].flatMap((row) =>
      [0, 1, 2, 3].map((column) => disk(80 + 39 * column + 19 * (row % 2), 70 + 34 * row, 20, RED)),
    );
    assert.equal(see(scene(...pile), taught).length, 12);
  });

  it("are three where their shadows fill the gap between them", () => {
    const three = [...disk(100, 100, 20, RED), ...disk(144, 100, 20, RED), ...disk(122, 138, 20, RED)];
    assert.equal(see(scene(disk(122, 113, 16, [150, 22, 30]), three), taught).length, 3);
  });

  it("are told apart by their edge where they overlap deeply", () => {
    assert.equal(see(scene(disk(100, 100, 20, [170, 25, 34]), disk(120, 100, 20, RED)), taught).length, 2);
  });

  it("are told apart by their edge also in the thinned picture of a large taught object", () => {
    const large = learn(scene(disk(150, 120, 23, RED)), click("red", 150, 120));
    assert.equal(see(scene(disk(100, 100, 18, [170, 25, 34]), disk(120, 100, 18, RED)), large).length, 2);
  });

  it("leave a bar whole, also with marks on it", () => {
    const bar = fc.record({ width: fc.integer({ min: 50, max: 200 }), height: fc.integer({ min: 12, max: 50 }) });
    fc.assert(
      fc.property(bar, ({ width, height }) => {
        const picture = scene([[40, 80, width, height, RED]], disk(60, 80 + (height >> 1), 3, [255, 255, 255]));
        assert.equal(see(picture, readColors([{ ...BY_HAND, split: true }])).length, 1);
      }),
    );
  });

  it("are learned one at a time from a click on a clump, also on a printed mark", () => {
    const picture = scene(triple(100, 100, RED), [[94, 95, 12, 10, PALE]]);
    const colors = learn(picture, click("red", 100, 100));
    assert.equal(colors[0].split, true);
    assert.equal(see(picture, colors).length, 3);
    assert.ok(see(scene(disk(200, 60, 20, RED)), colors)[0].match > 0.8);
  });

  it("keep to the limits of findBlobs, in what it returns", () => {
    const clump = scene(triple(100, 100, RED));
    const crowd = paint(
      Array.from({ length: 400 }, (_, at) => disk(12 + 24 * (at % 20), 12 + 24 * Math.floor(at / 20), 8, RED)).flat(),
      { width: 480, height: 480, ground: GROUND },
    );
    for (const colors of [readColors([{ ...BY_HAND, split: true }]), taught]) {
      const count = (picture, limits) => findBlobs(picture, colors, limits).length;
      assert.deepEqual([count(clump, {}), count(clump, { maxObjects: 1 }), count(clump, { minArea: 1500 })], [3, 1, 0]);
      assert.deepEqual([count(crowd, {}), count(crowd, { maxObjects: Number.POSITIVE_INFINITY })], [256, 400]);
    }
  });

  it("are not split for a color that was taught on something long", () => {
    assert.equal(learn(scene([[40, 80, 120, 20, RED]]), click("red", 100, 90))[0].split, undefined);
  });

  it("do not hide an object of another color within their box", () => {
    const lone = scene(disk(60, 60, 20, RED), disk(200, 60, 14, GREEN));
    const colors = learn(lone, click("green", 200, 60), learn(lone, click("red", 60, 60)));
    const corner = scene([[60, 60, 110, 25, RED]], [[60, 60, 25, 110, RED]], disk(120, 120, 13, GREEN));
    assert.equal(see(corner, colors).filter(({ color }) => color === "green").length, 1);
  });
});
