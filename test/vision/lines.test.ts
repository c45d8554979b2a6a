import assert from "node:assert/strict";
import fc from "fast-check";
import { findLine } from "../../src/vision/lines/find-lines";
import { readTape } from "../../src/vision/lines/tape";
import { teachTape } from "../../src/vision/lines/teach-tape";
import { line } from "../support/courses";
import { paint } from "../support/fixtures";
import { floorWith } from "../support/floor";

const ROBOT = { x: 0, y: 0, heading: Math.PI / 2 };
const STRAIGHT = line(0, -100, 0, 500);
const STEM = line(0, -100, 0, 120);

describe("finding a line", () => {
  for (const [kind, look] of [
    ["light", { tape: [225, 220, 205], floor: [70, 75, 95], grain: 0.3 }],
    [
      "dark",
      {
        tape: [45, 40, 40],
        floor: [170, 120, 70],
        shade: (x, y) => 1 + 0.6 * Math.exp(-(x * x + (y - 120) ** 2) / 900),
      },
    ],
    ["colored", { tape: [40, 110, 200], floor: [140, 140, 135], shade: (_, y) => (y > 110 ? 0.5 : 1) }],
  ]) {
    it(`learns ${kind} tape from a click, and finds it from any pose`, () => {
      const view = floorWith([STRAIGHT], look);
      const tape = teachTape(view(ROBOT), [80, 105]);
      assert.deepEqual([tape.kind, readTape(JSON.stringify(tape))], [kind, tape]);
      const check = (x, degrees) => {
        const found = findLine(view({ x, y: 0, heading: ((90 + degrees) * Math.PI) / 180 }), tape);
        const ends = [found.routes[0].points[0], found.routes[0].points.at(-1)];
        assert.ok(found.routes.length === 1 && ends[0][1] > 100 && ends[1][1] < 60, JSON.stringify(ends));
      };
      fc.assert(fc.property(fc.integer({ min: -25, max: 25 }), fc.integer({ min: -15, max: 15 }), check), {
        numRuns: 25,
      });
      assert.equal(findLine(floorWith([], look)(ROBOT), tape), undefined);
    });
  }

  for (const [name, lines, turns] of [
    ["a corner", [[...STEM, [300, 120]]], undefined],
    ["a T", [STEM, line(-300, 120, 300, 120)], [-1, 1]],
    ["a Y", [STEM, line(-150, 300, 0, 120, 150, 300)], [-1, 1]],
    ["an X", [STRAIGHT, line(-300, 120, 300, 120)], [-1, 0, 1]],
  ]) {
    it(`tells the branches of ${name}, from left to right`, () => {
      const { routes, junction } = findLine(floorWith(lines)(ROBOT), "dark");
      assert.deepEqual(junction && routes.map(({ turn }) => (Math.abs(turn) < 20 ? 0 : Math.sign(turn))), turns);
    });
  }

  it("ends a line at a dark wall, and does not turn into it", () => {
    const wall = [130, 144, 158, 172, 186, 200, 214].map((y) => line(-70, y, 70, y));
    const { routes } = findLine(floorWith([line(0, -100, 0, 130), ...wall])(ROBOT), "dark");
    assert.equal(routes.length, 1);
    assert.ok(routes[0].points.every(([x]) => Math.abs(x - 80) < 5));
  });

  it("takes no joint, shadow or wall for one, and refuses a click on the floor", () => {
    const floor = (...boxes) => paint(boxes, { width: 640, height: 480, ground: [200, 200, 195] });
    const shadow = floorWith([], { shade: (x) => 1 - 0.5 * Math.exp(-(x * x) / 600) })(ROBOT);
    for (const picture of [floor([320, 0, 5, 480, [60, 60, 60]]), shadow, floor([300, 0, 340, 480, [40, 40, 40]])])
      assert.equal(findLine(picture, "dark"), undefined);
    assert.throws(() => teachTape(floor(), [100, 400]), /Nothing stands out/);
  });

  it("takes a picture of any shape", () => {
    const side = fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 300 }));
    const check = (width, height, seed) => {
      const data = new Uint8Array(3 * width * height).map((_, at) => (((at / 3) >> (seed % 5)) * seed * 37) % 256);
      const points = findLine({ width, height, channels: 3, data }, "dark")?.routes.flatMap((route) => route.points);
      assert.ok((points ?? []).flat().every(Number.isFinite));
    };
    fc.assert(fc.property(side, side, fc.nat(999), check), { numRuns: 60 });
  });
});
