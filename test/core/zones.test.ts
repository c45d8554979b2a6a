import assert from "node:assert/strict";
import fc from "fast-check";
import { Observer } from "../../src/core/zones/observer";
import { readZoneSettings } from "../../src/core/zones/settings";
import { readPoints } from "../../src/core/zones/shape";

const SIZE = { width: 640, height: 480 };
const STEP_MS = 40;
const HOLD_FOR = 200;
const UPRIGHT = [
  [0.5, 0.25],
  [0.5, 0.75],
];
const RIGHT_HALF = [
  [0.5, 0],
  [1, 0],
  [1, 1],
  [0.5, 1],
];

const objectAt = ([cx, cy], color = "red") => ({
  color,
  slot: 1,
  x: cx - 10,
  y: cy - 10,
  width: 21,
  height: 21,
  cx,
  cy,
  area: 441,
});

/** Plays frames, each a list of objects, through the real tracker. Then nothing is in view. */
function play(settings, frames, stepMs = STEP_MS) {
  const happenings = [];
  let time = 0;
  const observer = new Observer(readZoneSettings({ holdFor: HOLD_FOR, ...settings }));
  for (const objects of [...frames, []]) {
    time += stepMs;
    happenings.push(...observer.rule.advance(time));
    observer.see({ frame: 0, time, ...SIZE, objects }, { measure: "pixels", view: SIZE, seenAt: time, colors: [] });
  }
  return [...happenings, ...observer.rule.advance(time + 10_000)];
}

const framesOf = (path) => path.map((point) => (point ? [objectAt(point)] : []));
const crossingsOf = (path) =>
  play({ shape: "line", points: UPRIGHT }, framesOf(path)).map(({ direction }) => direction);
const eventsOf = (path, stepMs) => play({ points: RIGHT_HALF }, framesOf(path), stepMs).map(({ event }) => event);
const rest = (point, frames) => Array(frames).fill(point);
const walk = ([x1, y1], [x2, y2], steps) =>
  Array.from({ length: steps }, (_, step) => [x1 + ((x2 - x1) * step) / steps, y1 + ((y2 - y1) * step) / steps]);

describe("zones", () => {
  // Stops lie clear of the border, and the object rests at each for longer than a zone's patience.
  const stop = fc.tuple(
    fc.oneof(fc.integer({ min: 30, max: 290 }), fc.integer({ min: 350, max: 610 })),
    fc.integer({ min: 30, max: 450 }),
  );
  const legs = fc.array(fc.record({ to: stop, steps: fc.integer({ min: 8, max: 40 }) }), {
    minLength: 2,
    maxLength: 8,
  });
  const noise = fc.infiniteStream(fc.integer({ min: -2, max: 2 }));
  const tripsOf = (route) => route.slice(1).map(({ to, steps }, index) => ({ from: route[index].to, to, steps }));
  const pathOf = (route, jitter) =>
    [
      ...rest(route[0].to, 10),
      ...tripsOf(route).flatMap(({ from, to, steps }) => [...walk(from, to, steps), ...rest(to, 10)]),
    ].map((point) => point.map((value) => value + jitter.next().value));

  it("count the crossings of any true path, and none beyond the line's ends", () => {
    const property = fc.property(legs, noise, (route, jitter) => {
      const over = tripsOf(route)
        .filter(({ from, to }) => from[0] < 320 !== to[0] < 320)
        .map(({ from, to }) => ({
          y: from[1] + ((to[1] - from[1]) * (319.5 - from[0])) / (to[0] - from[0]),
          slope: Math.abs((to[1] - from[1]) / (to[0] - from[0])),
          isForward: from[0] < 320,
        }));
      // Noise decides for one that passes right at an end.
      fc.pre(over.every(({ y, slope }) => Math.abs(Math.abs(y - 239.5) - 120) > 4 + 3 * slope));
      const expected = over
        .filter(({ y }) => Math.abs(y - 239.5) < 120)
        .map(({ isForward }) => (isForward ? "forward" : "backward"));
      assert.deepEqual(crossingsOf(pathOf(route, jitter)), expected);
    });
    fc.assert(property);
  });

  it("tell each stay of any true path once, with its length", () => {
    const property = fc.property(legs, noise, (route, jitter) => {
      const path = pathOf(route, jitter);
      const stays = route.filter(({ to }, index) => to[0] > 320 && !(route[index - 1]?.to[0] > 320)).length;
      const happenings = play({ points: RIGHT_HALF }, framesOf(path));
      assert.deepEqual(
        happenings.map(({ event }) => event),
        rest(["entered", "left"], stays).flat(),
      );
      const told = happenings.reduce((sum, { seconds = 0 }) => sum + seconds, 0);
      const secondsBeyond = (x) => (path.filter((point) => point[0] > x).length * STEP_MS) / 1000;
      assert.ok(told >= secondsBeyond(324) - 0.01 && told <= secondsBeyond(299) + 0.01, `${told}`);
    });
    fc.assert(property);
  });

  it("count an object that trembles on the border once at most, however slowly", () => {
    const trembling = fc.array(fc.tuple(fc.integer({ min: 313, max: 326 }), fc.integer({ min: 1, max: 12 })), {
      maxLength: 30,
    });
    const property = fc.property(trembling, fc.boolean(), (rests, arrives) => {
      const path = [
        ...(arrives ? walk([200, 240], [313, 240], 10) : []),
        ...rests.flatMap(([x, frames]) => rest([x, 240], frames)),
      ];
      assert.ok(crossingsOf(path).length <= 1 && eventsOf(path).length <= 2);
    });
    fc.assert(property);
  });

  it("count a leap between two frames, and a crossing just before the object goes", () => {
    assert.deepEqual(crossingsOf([...rest([100, 240], 5), ...rest([540, 240], 10)]), ["forward"]);
    assert.deepEqual(crossingsOf(walk([500, 240], [260, 240], 6)), ["backward"]);
  });

  it("count a swing that turns back at once", () => {
    assert.deepEqual(crossingsOf([...walk([100, 240], [330, 240], 8), ...walk([330, 240], [100, 240], 8)]), [
      "forward",
      "backward",
    ]);
  });

  it("do not take the next object on a belt for one that leaps back", () => {
    const pass = walk([40, 240], [600, 240], 20);
    assert.deepEqual(crossingsOf([...pass, ...pass, ...pass]), rest("forward", 3));
  });

  it("say nothing of a short dropout, or of a glimpse", () => {
    assert.deepEqual(eventsOf([...rest([500, 240], 10), ...rest(undefined, 10), ...rest([500, 240], 10)]), [
      "entered",
      "left",
    ]);
    assert.deepEqual(eventsOf(rest([500, 240], 3)), []);
  });

  it("keep an object that is hidden for less than a long holdFor", () => {
    const path = [...rest([500, 240], 60), ...rest(undefined, 40), ...rest([500, 240], 60)];
    const events = play({ points: RIGHT_HALF, holdFor: 2000 }, framesOf(path)).map(({ event }) => event);
    assert.deepEqual(events, ["entered", "left"]);
  });

  it("take a video that starts again for no movement", () => {
    for (const [from, to] of [
      [100, 540],
      [270, 360],
    ]) {
      const clip = [...walk([from, 240], [to, 240], 15), ...rest([to, 240], 15)];
      assert.deepEqual(crossingsOf([...clip, ...clip, ...clip]), rest("forward", 3));
    }
  });

  it("work with one picture a minute", () => {
    assert.deepEqual(eventsOf([[500, 240], [500, 240], undefined, [450, 99]], 60_000), [
      "entered",
      "left",
      "entered",
      "left",
    ]);
  });

  for (const [shape, points, cause] of [
    [
      "area",
      [
        [0, 0],
        [1, 1],
      ],
      /at least 3 points/,
    ],
    [
      "area",
      [
        [0, 0],
        [0.5, 0.5],
        [1, 1],
      ],
      /in a row/,
    ],
    [
      "area",
      [
        [0, 0],
        [1, 0],
        [1, 120],
      ],
      /Point 3: its y must be a number from 0 to 1/,
    ],
    ["line", [], /needs 2 points/],
    [
      "line",
      [
        [0.5, 0.5],
        [0.5, 0.5],
      ],
      /no length/,
    ],
    ["line", "left to right", /must be a list/],
  ]) {
    it(`refuse the ${shape} ${JSON.stringify(points)}`, () => assert.throws(() => readPoints(shape, points), cause));
  }

  it("read any points, or refuse them with an error of their own", () => {
    const property = fc.property(
      fc.constantFrom("area", "line"),
      fc.oneof(fc.anything(), fc.array(fc.array(fc.double(), { maxLength: 3 }))),
      (shape, value) => {
        try {
          return readPoints(shape, value)
            .flat()
            .every((number) => number >= 0 && number <= 1);
        } catch ({ code }) {
          return code === "INVALID_ARGUMENT";
        }
      },
    );
    fc.assert(property);
  });
});
