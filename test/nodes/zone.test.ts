import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { deviceOnTcp, makeDevice } from "../support/devices";
import { blue, paint, pixelAt, pixelsOf, RED, red, twoBoxes } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { useCleanup, useFolder } from "../support/machine";
import { eventually } from "../support/waiting";

const LEFT_HALF = [
  [0, 0],
  [0.5, 0],
  [0.5, 1],
  [0, 1],
];
const UPRIGHT = [
  [0.5, 0],
  [0.5, 1],
];

const occupancyOf = ({ output }) => output.map(({ payload }) => payload.occupied);
const eventsOf = ({ events }) => events.map(({ payload }) => payload.event);
const becomes = (zone, occupied) => eventually(() => occupancyOf(zone).at(-1) === occupied);

describe("avrcam-zone", () => {
  const flows = useFlows();
  const cleanUp = useCleanup();
  const file = useFolder();

  for (const engine of ["precise", "firmware"]) {
    it(`tells an area's state and events, and null while it cannot see, on the ${engine} engine`, async () => {
      const { zone, virtual, command } = await flows.load(
        { engine, colors: [{ ...red, size: 6 }, blue] },
        { virtual: { staleAfter: 0 }, command: {}, zone: { name: "bin", points: LEFT_HALF } },
      );
      await becomes(zone, null);
      await virtual.ask({ payload: twoBoxes() });
      await becomes(zone, true);
      const { topic, payload } = zone.output.at(-1);
      assert.deepEqual(
        [topic, payload],
        ["bin", { zone: "bin", occupied: true, count: 1, counts: { red: 1, blue: 0 } }],
      );
      assert.ok(zone.events[0].payload.object.distance > 25);
      await virtual.ask({ payload: paint([]) });
      await becomes(zone, false);
      await virtual.ask({ payload: twoBoxes() });
      await becomes(zone, true);
      await command.ask({ payload: "stopTracking" });
      await eventually(() => zone.events.length === 4);
      assert.deepEqual(occupancyOf(zone), [null, true, false, true, null]);
      assert.deepEqual(eventsOf(zone), ["entered", "left", "entered", "left"]);
      assert.ok(zone.events[1].payload.seconds >= 0.2);
    });
  }

  it("never takes a real camera that has fallen silent for an empty area", async () => {
    const device = makeDevice();
    const bridge = await deviceOnTcp(device);
    cleanUp(() => bridge.stop().then(() => device.powerOff()));
    const { zone, snapshot, command } = await flows.load(
      { connection: "tcp", host: "127.0.0.1", port: bridge.port, colors: [red] },
      { zone: {}, snapshot: {}, command: {} },
    );
    await becomes(zone, true);
    await snapshot.ask({});
    await becomes(zone, true);
    const { onOutput } = device;
    device.onOutput = () => {};
    await becomes(zone, null);
    assert.equal((await command.ask({ payload: "status" })).payload.state, "tracking", "before the driver knows");
    assert.ok(!occupancyOf(zone).includes(false));
    device.sees(paint([]));
    device.onOutput = onOutput;
    await becomes(zone, false);
  });

  it("counts a line's crossings, sends them again, resets, and is drawn on a snapshot", async () => {
    const { zone, virtual, snapshot } = await flows.load(
      { engine: "precise", colors: [red] },
      { virtual: { staleAfter: 0 }, snapshot: { overlay: true }, zone: { shape: "line", points: UPRIGHT } },
    );
    for (const x of [40, 60, 80, 100]) await virtual.ask({ payload: paint([[x, 20, 20, 20, RED]]) });
    await eventually(() => zone.events[0]?.payload.direction === "forward");
    const totals = (forward) => ({ zone: "line", forward, backward: 0, counts: { red: { forward, backward: 0 } } });
    for (const [index, payload] of ["again", "reset"].entries()) {
      await eventually(() => zone.output.length === 2 + index);
      zone.send({ payload });
    }
    await eventually(() => zone.output.length === 4);
    assert.deepEqual(
      zone.output.map(({ payload }) => payload),
      [0, 1, 1, 0].map(totals),
    );
    assert.deepEqual(pixelAt(await pixelsOf((await snapshot.ask({})).payload), 88, 120), [255, 214, 64]);
  });

  it("works on a replay, with a size and a floor that were given later", async () => {
    const box = { color: "red", slot: 1, x: 40, y: 30, width: 40, height: 30, cx: 59.5, cy: 44.5, area: 1200 };
    const lines = [
      { format: "avrcam-recording", version: 1, time: 0, colors: [red] },
      ...Array.from({ length: 20 }, (_, frame) => ({
        frame,
        time: 30 * frame,
        width: 176,
        height: 144,
        measure: "boxes",
        objects: [box],
      })),
    ];
    writeFileSync(file("run.jsonl"), lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
    const floor = LEFT_HALF.map((picture) => ({ picture, place: [176 * picture[0], 144 * picture[1]] }));
    const { zone } = await flows.load(
      { connection: "replay", recording: file("run.jsonl"), colors: [{ ...red, size: 6 }], floor },
      { zone: {} },
    );
    await eventually(() => zone.events.length === 2);
    const { distance, place } = zone.events[0].payload.object;
    assert.deepEqual([Math.abs(distance - 29.5) < 0.3, place], [true, { x: 60, y: 45 }]);
    assert.deepEqual(occupancyOf(zone), [null, true, null]);
  });

  it("refuses bad points with the cause, and says that it knows nothing", async () => {
    const { zone, errors } = await flows.load({}, { zone: { points: UPRIGHT } });
    assert.match((await eventually(() => errors[0])).error.message, /at least 3 points/);
    await becomes(zone, null);
  });
});
