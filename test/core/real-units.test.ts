import assert from "node:assert/strict";
import fc from "fast-check";
import { findBlobs } from "../../src";
import { fieldOfViewFor } from "../../src/core/tracking/distance";
import { projectionOf, readFloor } from "../../src/core/tracking/floor";
import { locate } from "../../src/core/tracking/locate";
import { paint, RED, red } from "../support/fixtures";

const SIZE = { width: 640, height: 480 };
const SCENE = { ...SIZE, view: SIZE, measure: "pixels" };
const FIELD_OF_VIEW = 70;
const FOCAL = 320 / Math.tan((35 * Math.PI) / 180);
const BALL = 6.5;

const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
const rayAt = (x, y) => [x - 320, y - 240, FOCAL];
const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => hundredths / 100);

/** Paints each pixel within `reach` of `near` whose ray hits. Returns the object that the engine finds. */
function render([x, y], reach, hits) {
  const picture = paint([], SIZE);
  for (let row = Math.max(0, Math.floor(y - reach)); row < Math.min(480, y + reach); row++) {
    for (let column = Math.max(0, Math.floor(x - reach)); column < Math.min(640, x + reach); column++) {
      if (hits(rayAt(column + 0.5, row + 0.5))) picture.data.set(RED, 3 * (640 * row + column));
    }
  }
  return findBlobs(picture, [red], { minArea: 1 })[0];
}

function ballAt(x, y, distance) {
  const toward = rayAt(x, y);
  const center = toward.map((value) => (value * distance) / Math.hypot(...toward));
  const hits = (ray) => distance ** 2 - dot(center, ray) ** 2 / dot(ray, ray) <= (BALL / 2) ** 2;
  return render([x, y], (2 * FOCAL * BALL) / distance, hits);
}

const located = (object, optics = {}, color = { ...red, size: BALL }) =>
  locate(object, { frame: SIZE, context: { ...SCENE, colors: [color] } }, { fieldOfView: FIELD_OF_VIEW, ...optics });

describe("real units", () => {
  it("give a ball's distance within 4% anywhere in a 70° view", () => {
    const property = fc.property(between(0, 640), between(0, 480), between(25, 200), (x, y, distance) => {
      const told = located(ballAt(x, y, distance)).distance;
      fc.pre(told !== null);
      assert.ok(Math.abs(told / distance - 1) < 0.04, `${told}`);
    });
    const corners = [
      [30, 28, 100],
      [610, 28, 100],
      [30, 452, 100],
      [610, 452, 100],
    ];
    for (const corner of corners) assert.notEqual(located(ballAt(...corner)).distance, null);
    fc.assert(property, { examples: corners, numRuns: 100 });
  });

  it("give null at the picture's edge, and nothing without a size", () => {
    assert.equal(located(ballAt(5, 240, 80)).distance, null);
    assert.ok(!("distance" in located(ballAt(320, 240, 80), {}, red)));
  });

  it("find the field of view from a ball at a known distance", () => {
    for (const [x, y] of [
      [320, 240],
      [450, 300],
    ]) {
      assert.ok(Math.abs(fieldOfViewFor(ballAt(x, y, 40), BALL, SCENE, 40) - FIELD_OF_VIEW) < 1);
    }
    assert.equal(fieldOfViewFor(ballAt(320, 240, 40), BALL, SCENE, 1e6), undefined);
  });

  /** A camera 50 above the floor, tilted down. */
  function cameraTilted(degrees) {
    const [sin, cos] = [Math.sin, Math.cos].map((of) => of((degrees * Math.PI) / 180));
    const placeOf = ([right, down, ahead]) =>
      [right, ahead * cos - down * sin].map((value) => (value * 50) / (down * cos + ahead * sin));
    const floor = [
      [0.2, 0.6],
      [0.85, 0.55],
      [0.9, 0.95],
      [0.1, 0.9],
    ].map((picture) => ({ picture, place: placeOf(rayAt(640 * picture[0], 480 * picture[1])) }));
    return { placeOf, toFloor: projectionOf(readFloor(floor), "picture") };
  }

  it("give the place of a disk on a floor, beyond the four spots too", () => {
    const property = fc.property(between(45, 90), between(40, 600), between(40, 440), (tilt, x, y) => {
      const { placeOf, toFloor } = cameraTilted(tilt);
      const truth = placeOf(rayAt(x, y));
      const offBy = ([across, along]) => Math.hypot(across - truth[0], along - truth[1]);
      const { place } = located(
        render([x, y], 39, (ray) => offBy(placeOf(ray)) < 2.5),
        { toFloor },
      );
      assert.ok(offBy([place.x, place.y]) < 0.5, JSON.stringify({ place, truth }));
    });
    fc.assert(property, { numRuns: 60 });
  });

  it("give no place above the horizon", () => {
    assert.equal(located(ballAt(320, 60, 80), cameraTilted(10)).place, null);
  });

  const SQUARE = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const ROW = [
    [0, 0],
    [0.5, 0.5],
    [1, 1],
    [0, 1],
  ];
  for (const [pictures, places, cause] of [
    [ROW, SQUARE, /Spots 1, 2 and 3 .* in a row in the picture/],
    [SQUARE, ROW, /in a row on the floor/],
    [
      SQUARE,
      [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ],
      /swapped/,
    ],
    [SQUARE.slice(1), SQUARE, /needs 4 spots/],
  ]) {
    it(`refuse a floor: ${cause.source}`, () =>
      assert.throws(() => readFloor(pictures.map((picture, index) => ({ picture, place: places[index] }))), cause));
  }
});
