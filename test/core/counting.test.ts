import assert from "node:assert/strict";
import fc from "fast-check";
import { atOnce } from "../../src/base/work";
import { Reporter } from "../../src/core/tracking/reporter";
import { readTrackSettings } from "../../src/core/tracking/settings";
import { Observer } from "../../src/core/zones/observer";
import { readZoneSettings } from "../../src/core/zones/settings";
import { PRECISE_ENGINE } from "../../src/vision/analysis/precise-engine";
import { readColors } from "../../src/vision/color/read-colors";
import { disk, GROUND, scene } from "../support/shapes";

const RED = [200, 30, 40];
const SIZE = { width: 320, height: 240 };
const FRAME_MS = 33;
const OPTICS = { fieldOfView: 50 };
const colorsOf = (split) =>
  readColors([{ name: "red", hue: [340, 15], saturation: [50, 100], value: [30, 100], split }]);
const range = (count) => Array.from({ length: count }, (_, index) => index);
const momentOf = (objects, index, weak) => [
  { frame: index, time: 0, ...SIZE, objects },
  { measure: "pixels", view: SIZE, seenAt: index * FRAME_MS, colors: [], weak },
];
const square = (x, y, side, more) => {
  const center = { cx: x + (side - 1) / 2, cy: y + (side - 1) / 2 };
  return { color: "red", slot: 1, x, y, width: side, height: side, ...center, area: side * side, ...more };
};

/** Forward and backward crossings of an upright line in the middle. */
function count(frames, settings, frameMs = undefined) {
  const points = [
    [0.5, 0],
    [0.5, 1],
  ];
  const observer = new Observer(readZoneSettings({ shape: "line", points, ...settings }));
  let wasTooFast = false;
  const crossings = frames.flatMap((objects, index) => {
    const [[frame, context], seenAt] = [momentOf(objects, index), index * (frameMs ?? FRAME_MS)];
    observer.see(frame, { ...context, seenAt });
    wasTooFast ||= observer.isTooFast;
    return observer.rule.advance(seenAt);
  });
  crossings.push(...observer.rule.advance(1e9));
  const totals = ["forward", "backward"].map((way) => crossings.filter(({ direction }) => direction === way).length);
  return frameMs ? [...totals, wasTooFast] : totals;
}

function film(frames, draw, split = false) {
  const colors = colorsOf(split);
  return range(frames).map((frame) => atOnce(PRECISE_ENGINE.analyze(scene(...draw(frame)), colors)).objects);
}

function follow(frames, settings = {}) {
  const seen = [];
  const tracker = new Reporter(readTrackSettings(settings), OPTICS, { onFrame: ({ objects }) => seen.push(objects) });
  const all = frames.map(({ objects = [], weak }, index) => {
    seen.length = 0;
    tracker.push(...momentOf(objects, index, weak));
    return seen[0] ?? [];
  });
  tracker.close();
  return all;
}

describe("counting at a line", () => {
  const speed = fc.integer({ min: 5, max: 12 });
  const few = { numRuns: 12 };

  it("counts each disc of a chain that touches", () => {
    const chain = fc.record({ speed, discs: fc.integer({ min: 2, max: 3 }), pitch: fc.integer({ min: 26, max: 31 }) });
    const check = ({ speed, discs, pitch }) => {
      const draw = (frame) => range(discs).map((index) => disk(60 + index * pitch + speed * frame, 120, 16, RED));
      assert.deepEqual(count(film(Math.floor(160 / speed), draw, true)), [discs, 0]);
    };
    fc.assert(fc.property(chain, check), few);
  });

  it("counts two discs that pass each other on the line", () => {
    const check = (speed, offset) => {
      const draw = (frame) => [
        disk(60 + speed * frame, 120, 16, RED),
        disk(260 - speed * frame, 120 + offset, 16, RED),
      ];
      assert.deepEqual(count(film(Math.floor(200 / speed), draw)), [1, 1]);
    };
    fc.assert(fc.property(speed, fc.integer({ min: 0, max: 25 }), check), few);
  });

  it("counts a bar or a disc once that passes behind a wire along the line", () => {
    const check = (speed, wire, length) => {
      const shape = (x) => (length ? [[x - length / 2, 100, length, 40, RED]] : disk(x, 120, 20, RED));
      const draw = (frame) => [shape(60 + speed * frame), [[159, 0, wire, 240, GROUND]]];
      assert.deepEqual(count(film(Math.floor(200 / speed), draw)), [1, 0]);
    };
    fc.assert(fc.property(speed, fc.integer({ min: 1, max: 6 }), fc.constantFrom(0, 40, 80), check), few);
  });

  it("counts a striped object once, and two that lie side by side twice", () => {
    const pair = (height) => (frame) => [100, 103 + height].map((y) => [[60 + 8 * frame, y, 40, height, RED]]);
    assert.deepEqual(count(film(24, pair(18))), [1, 0]);
    assert.deepEqual(count(film(24, pair(40))), [2, 0]);
    assert.deepEqual(count(film(24, pair(40)), { merge: 5 }), [1, 0]);
    assert.deepEqual(count(film(24, pair(18)), { merge: -1 }), [2, 0]);
  });

  it("counts no specks that are each seen once", () => {
    const noise = (seed) => {
      const places = fc.sample(fc.noBias(fc.nat(315 * 235)), { seed, numRuns: 90 * 4 });
      const specks = places.map((place) => square(place % 315, Math.floor(place / 315), 5));
      return range(90).map((frame) => specks.slice(4 * frame, 4 * frame + 4));
    };
    for (const seed of range(10)) assert.deepEqual(count(noise(seed)), [0, 0], `seed ${seed}`);
  });

  it("counts a small, fast object that keeps its course", () => {
    assert.deepEqual(count(range(10).map((frame) => [square(20 + 30 * frame, 100, 5)])), [1, 0]);
  });

  it("counts a belt whose objects move further between pictures than they lie apart, and warns of it", () => {
    const gaps = fc.array(fc.integer({ min: 26, max: 70 }), { minLength: 60, maxLength: 60 });
    const check = (lanes, step) => {
      const starts = lanes.map((lane) => lane.map((_, index) => -lane.slice(0, index + 1).reduce((a, b) => a + b)));
      const frames = range(Math.ceil(4600 / step)).map((frame) =>
        starts
          .flatMap((lane, row) => lane.map((x) => square(x + step * frame, 50 + 90 * row, 22)))
          .filter(({ x }) => x > 0 && x < 297),
      );
      const [forward, backward, wasTooFast] = count(frames, {}, 200);
      assert.ok(Math.abs(forward - 120) + backward <= 0.07 * 120 && wasTooFast, `${forward} and ${backward}`);
    };
    fc.assert(fc.property(fc.noBias(fc.tuple(gaps, gaps)), fc.integer({ min: 30, max: 45 }), check), few);
  });

  it("counts an object that goes against the others, and a belt that turns back", () => {
    for (const step of [4, 8, 12, 16]) {
      const inView = (objects) => objects.filter(({ x }) => x > 0 && x < 297);
      const belt = (way) => range(8).flatMap((at) => [60, 120].map((y) => square(way - 53 * at - y / 4, y, 22)));
      const length = Math.ceil(720 / step);
      const against = range(length).map((frame) => inView([...belt(step * frame), square(620 - step * frame, 90, 22)]));
      const andBack = range(2 * length).map((frame) => inView(belt(step * (length - Math.abs(length - frame)))));
      assert.deepEqual([step, ...count(against), ...count(andBack)], [step, 16, 1, 16, 16]);
    }
  });

  it("gives a new id to the object that comes in as another leaves", () => {
    const check = (speed, length) => {
      const cycle = Math.ceil((320 + length) / speed);
      const draw = (frame) => [[[((frame % cycle) + 1) * speed - length, 60, length, 120, RED]]];
      const frames = film(2 * cycle, draw);
      assert.deepEqual(count(frames), [2, 0]);
      const ids = follow(frames.map((objects) => ({ objects }))).flatMap((objects) => objects.map(({ id }) => id));
      assert.equal(new Set(ids).size, 2);
    };
    fc.assert(fc.property(fc.integer({ min: 14, max: 30 }), fc.integer({ min: 60, max: 260 }), check), few);
  });
});

describe("a track's past", () => {
  const ball = (frame, match) => square(50 + 6 * frame, 100, 14, { match });

  it("lets a weak match continue a track, where it is expected, and never start one", () => {
    const blurring = range(10).map((frame) =>
      frame < 5 ? { objects: [ball(frame, 0.9)] } : { weak: [ball(frame, 0.1)] },
    );
    assert.deepEqual(
      follow(blurring).map(([{ id }]) => id),
      Array(10).fill(1),
    );
    assert.deepEqual(follow(blurring.slice(5)).flat(), []);
    assert.deepEqual(follow([...blurring.slice(0, 5), { weak: [ball(20, 0.1)] }]).at(-1), []);
  });

  it("keeps the ids of balls that all bounce back at once", () => {
    const frames = range(30).map((frame) => ({
      objects: [40, 100, 160].map((y) => square(200 - 8 * Math.abs(20 - frame), y, 14)),
    }));
    assert.equal(new Set(follow(frames).flatMap((objects) => objects.map(({ id }) => id))).size, 3);
  });

  it("keeps the best object first until another is clearly better", () => {
    const rival = (frame) => square(200, 30, 14, { match: frame > 6 && frame % 2 ? 0.85 : 0.75 });
    const frames = range(20).map((frame) => ({ objects: [ball(frame, frame < 19 ? 0.8 : 0.2), rival(frame)] }));
    assert.deepEqual(
      follow(frames, { sort: "best" }).map(([{ id }]) => id),
      [...Array(19).fill(1), 2],
    );
  });
});
