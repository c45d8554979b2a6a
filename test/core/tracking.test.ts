import assert from "node:assert/strict";
import { centerOf } from "../../src/base/geometry";
import { Reporter } from "../../src/core/tracking/reporter";
import { readTrackSettings } from "../../src/core/tracking/settings";
import { useClock } from "../support/clock";
import { boxOf } from "../support/fixtures";

function thing(x, y, width = 10, height = width, color = "red") {
  const box = { x, y, width, height };
  return { color, slot: color === "red" ? 1 : 2, ...box, ...centerOf(box), area: width * height };
}
const fromPacket = (object) => ({ ...object, raw: [object.x, object.y, 0, 0] });

describe("the tracker", () => {
  const clock = useClock();

  function track(settings = {}, { optics = {}, ...context } = {}) {
    const [frames, events] = [[], []];
    const tracker = new Reporter(
      readTrackSettings(settings),
      { fieldOfView: 50, ...optics },
      {
        onFrame: (frame) => frames.push(frame),
        onEvent: ({ event, object }) => events.push(`${event} ${object.id}`),
      },
    );
    return {
      tracker,
      frames,
      events,
      /** Shows one frame, 20 ms after the last, and returns the objects last sent. */
      async show(...objects) {
        await clock.pass(20);
        tracker.push(
          { frame: 1, time: Date.now(), width: 176, height: 144, objects },
          {
            measure: objects[0]?.raw ? "boxes" : "pixels",
            view: { width: 176, height: 144 },
            seenAt: performance.now(),
            colors: [],
            ...context,
          },
        );
        return frames.at(-1)?.objects;
      },
    };
  }

  it("gives the offset from the center and the direction in degrees", async () => {
    const [{ offsetX, offsetY, bearing, elevation }] = await track().show(thing(40, 30, 40, 30));
    assert.deepEqual([offsetX, offsetY, bearing, elevation], [-0.32, -0.378, -8.44, 8.06]);
  });

  it("stretches a drawn region to the picture's size, and leaves one in plain pixels where it is", async () => {
    const region = { x: 320, y: 0, width: 320, height: 240 };
    const drawn = { ...region, picture: { width: 640, height: 480 } };
    const objects = [thing(100, 30), thing(60, 30), thing(100, 90)];
    assert.deepEqual((await track({ region: drawn }).show(...objects)).map(boxOf), [[100, 30, 10, 10]]);
    assert.equal(await track({ region }).show(...objects), undefined);
  });

  it("measures the elevation above the level plane, also in a corner", async () => {
    const [{ bearing, elevation }] = await track({}, { optics: { fieldOfView: 90 } }).show(thing(160, 5, 15));
    const [right, up] = [167 - 87.5, 71.5 - 12];
    const degrees = (radians) => Math.round((radians * 18_000) / Math.PI) / 100;
    assert.deepEqual(
      [bearing, elevation],
      [degrees(Math.atan(right / 88)), degrees(Math.asin(up / Math.hypot(right, up, 88)))],
    );
  });

  it("keeps the velocity through packets that were held up and come at once", async () => {
    const { show, tracker, frames } = track();
    for (let step = 0; step < 20; step++) await show(thing(0.6 * step, 60));
    await clock.pass(400);
    for (let step = 20; step < 40; step++) {
      const frame = { ...frames[0], objects: [thing(0.6 * step, 60)] };
      tracker.push(frame, { measure: "pixels", view: frame, seenAt: performance.now() - (39 - step) / 10, colors: [] });
    }
    for (let step = 40; step < 60; step++) await show(thing(0.6 * step, 60));
    assert.deepEqual(
      frames.slice(5).filter(({ objects: [{ vx }] }) => Math.abs(vx - 30) > 1),
      [],
    );
  });

  it("keeps one id and no velocity for a ball that a wire splits, and that then lies still", async () => {
    const { show, events, frames } = track();
    for (let step = 0; step < 10; step++) await show(thing(50, 50, 30));
    for (let step = 0; step < 5; step++) await show(thing(50, 50, 13, 30), thing(66, 50, 14, 30));
    for (let step = 0; step < 200; step++) await show(thing(50, 50, 30));
    assert.deepEqual(events, ["appeared 1"]);
    assert.deepEqual(new Set(frames.slice(15).map(({ objects: [{ id, vx }] }) => `${id} ${vx}`)), new Set(["1 0"]));
  });

  it("gives two objects that meet and stay together no velocity, and the elder's id", async () => {
    const { show, frames } = track({ merge: 0 });
    for (let step = 0; step < 250; step++) await show(thing(Math.min(20 + 2 * step, 60), 60, 16), thing(72, 60, 16));
    assert.deepEqual(new Set(frames.slice(50).map(({ objects: [{ id, vx }] }) => `${id} ${vx}`)), new Set(["1 0"]));
  });

  it("starts afresh when the picture's size changes", async () => {
    const { show, tracker, events, frames } = track();
    for (let step = 0; step < 3; step++) await show(thing(20, 20));
    const frame = { frame: 4, time: 0, width: 352, height: 288, objects: [thing(40, 40, 20)] };
    tracker.push(frame, { measure: "pixels", view: frame, seenAt: performance.now() + 20, colors: [] });
    assert.deepEqual([events, frames.at(-1).objects[0].vx], [["appeared 1", "lost 1"], 0]);
  });

  it("merges a packet's boxes of one color that are 2 pixels apart, and no others", async () => {
    const boxes = [thing(10, 10), thing(22, 10), thing(35, 10), thing(10, 21, 5, 5, "blue")];
    const objects = await track().show(...boxes.map(fromPacket));
    assert.deepEqual(objects.map(boxOf), [
      [10, 10, 22, 10],
      [35, 10, 10, 10],
      [10, 21, 5, 5],
    ]);
    assert.equal(objects[0].raw, undefined);
    assert.equal((await track({ merge: -1 }).show(...boxes.map(fromPacket))).length, 4);
    assert.equal((await track().show(...boxes)).length, 4);
  });

  it("merges through a box that bridges two others", async () => {
    const objects = await track({ merge: 0 }).show(thing(0, 0), thing(20, 0), thing(10, 0));
    assert.deepEqual(objects.map(boxOf), [[0, 0, 30, 10]]);
  });

  it("weighs the centroids of the precise engine's objects when it merges them", async () => {
    const parts = [
      { ...thing(0, 0), area: 30, fill: 0.3, angle: 5 },
      { ...thing(10, 0), area: 90, fill: 0.9, angle: 9 },
    ];
    const [{ cx, area, fill, angle }] = await track({ merge: 1 }).show(...parts);
    assert.deepEqual({ cx, area, fill, angle }, { cx: 12, area: 120, fill: 0.6, angle: 9 });
  });

  const crowd = [
    thing(5, 60, 12),
    thing(80, 65, 8),
    thing(150, 50, 10),
    thing(60, 2, 30, 30, "blue"),
    thing(100, 130, 4),
  ];
  for (const [settings, expected] of [
    [{}, [60, 5, 150, 80, 100]],
    [{ colors: ["blue"] }, [60]],
    [{ maxArea: 100 }, [150, 80, 100]],
    [{ sort: "best", limit: 2 }, [60, 5]],
    [{ minArea: "100" }, [60, 5, 150]],
    [{ region: { x: 70, y: 40, width: 100, height: 40 } }, [150, 80]],
    [{ sort: "centermost", limit: 1 }, [80]],
    [{ sort: "leftmost", limit: 2 }, [5, 60]],
    [{ sort: "rightmost", limit: 1 }, [150]],
    [{ sort: "highest", limit: 1 }, [60]],
    [{ sort: "lowest", limit: 1 }, [100]],
    [{ sort: "oldest" }, [5, 80, 150, 60, 100]],
  ]) {
    it(`selects and orders by ${JSON.stringify(settings)}`, async () => {
      assert.deepEqual(
        (await track(settings).show(...crowd)).map(({ x }) => x),
        expected,
      );
    });
  }

  it("puts the better match first, and counts every color that it keeps before the limit", async () => {
    const { show, frames } = track({ sort: "best", limit: 1 }, { colors: [{ name: "red" }, { name: "blue" }] });
    const objects = await show({ ...thing(5, 5, 40), match: 0.3 }, { ...thing(90, 90, 20), match: 0.9 });
    assert.deepEqual([objects.map(({ x }) => x), frames[0].counts], [[90], { red: 2, blue: 0 }]);
  });

  it("sends one empty frame when the last wanted object goes", async () => {
    const { show, frames } = track({ colors: ["red"] });
    const other = thing(90, 90, 9, 9, "blue");
    for (const objects of [[other], [thing(5, 5), other], [other], [other], []]) await show(...objects);
    assert.deepEqual(
      frames.map(({ objects }) => objects.length),
      [1, 0],
    );
  });

  it("keeps to maxRate, and drops neither events nor the empty frame", async () => {
    const { show, frames, events } = track({ maxRate: 7 });
    for (let step = 0; step < 100; step++)
      await show(thing(5, 5), ...(step === 51 || step === 52 ? [thing(99, 99)] : []));
    assert.equal(frames.length, 14);
    assert.deepEqual(await show(), []);
    assert.deepEqual(events, ["appeared 1", "appeared 2", "lost 2"]);
  });

  it("sends a frame that came too soon if no other follows it, and never after the empty one", async () => {
    const { show, frames } = track({ maxRate: 10 });
    await show(thing(5, 5));
    await show(thing(99, 99));
    await clock.pass(200);
    await show(thing(50, 50));
    await show(thing(52, 52));
    await show();
    await clock.pass(200);
    assert.deepEqual(
      frames.map(({ objects }) => objects[0]?.x),
      [5, 99, 50, undefined],
    );
  });

  it("keeps an id, counts the age and measures pixels a second", async () => {
    const { show } = track();
    let objects;
    for (let step = 0; step < 10; step++) objects = await show(thing(10 + 2 * step, 100 - step));
    const [{ id, age, vx, vy }] = objects;
    assert.deepEqual({ id, age, vx, vy }, { id: 1, age: 10, vx: 100, vy: -50 });
  });

  for (const [how, merge] of [
    ["pass each other", -1],
    ["become one blob on the way", 0],
  ]) {
    it(`keeps the ids of two like objects that ${how}`, async () => {
      const { show, events } = track({ merge, sort: "oldest" });
      let objects;
      for (let step = 0; step <= 50; step++)
        objects = await show(thing(20 + 2 * step, 60, 16), thing(120 - 2 * step, 62, 16));
      assert.deepEqual(
        objects.map(({ id, x }) => [id, x]),
        [
          [1, 120],
          [2, 20],
        ],
      );
      assert.deepEqual(events, ["appeared 1", "appeared 2"]);
    });
  }

  it("gives an object that was hidden briefly its id back, and a new one after lostAfter", async () => {
    const { show, events } = track();
    for (let step = 0; step < 10; step++) await show(thing(3 * step, 60));
    await show();
    await clock.pass(400);
    assert.equal((await show(thing(93, 60)))[0].id, 1);
    await show();
    await clock.pass(470);
    assert.deepEqual(events, ["appeared 1"]);
    await clock.pass(20);
    assert.deepEqual(events, ["appeared 1", "lost 1"]);
    assert.equal((await show(thing(93, 60)))[0].id, 2);
  });

  it("never hands an id to another color", async () => {
    const { show } = track();
    for (let step = 0; step < 3; step++) await show(thing(50, 50));
    assert.equal((await show(thing(50, 50, 10, 10, "blue")))[0].id, 2);
  });

  it("raises no event for one frame's speck", async () => {
    const { show, events } = track();
    for (let step = 0; step < 20; step++) await show(...(step % 2 ? [] : [thing(50, 50, 2)]));
    await clock.pass(1000);
    assert.deepEqual(events, []);
    assert.equal(clock.timers(), 0);
  });
});
