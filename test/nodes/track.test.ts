import assert from "node:assert/strict";
import { blue, green, paint, RED, red, twoBoxes } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { eventually } from "../support/waiting";

describe("avrcam-track", () => {
  const flows = useFlows();

  async function load(nodes, camera = {}) {
    const flow = await flows.load(
      { colors: [red, blue], ...camera },
      { virtual: { staleAfter: 0 }, command: {}, ...nodes },
    );
    await flow.virtual.ask({ payload: twoBoxes() });
    return { ...flow, state: async () => (await flow.command.ask({ payload: "status" })).payload.state };
  }

  it("tracks the built-in scene with every setting left out", async () => {
    const { track } = await flows.load({}, { track: {} });
    const { payload } = await eventually(() => track.output[0]);
    assert.deepEqual(payload.objects.map(({ color }) => color).sort(), ["blue", "green", "red"]);
    await eventually(() => track.statuses().includes("inView"));
  });

  it("sends frames with every documented field", async () => {
    const { track } = await load({ track: { colors: ["red"] } }, { fieldOfView: "50" });
    const { frame, time, ...rest } = (await eventually(() => track.output[0])).payload;
    assert.ok(frame >= 1 && Math.abs(time - Date.now()) < 60_000);
    const box = { x: 40, y: 30, width: 40, height: 30, cx: 59.5, cy: 44.5, area: 1200, raw: [47, 30, 86, 59] };
    const added = { id: 1, age: 1, vx: 0, vy: 0, offsetX: -0.32, offsetY: -0.378, bearing: -8.44, elevation: 8.06 };
    assert.deepEqual(rest, {
      width: 176,
      height: 144,
      objects: [{ color: "red", slot: 1, ...box, ...added }],
      counts: { red: 1 },
    });
  });

  it("sends the target, null once when it goes, and the events", async () => {
    const { track, virtual } = await load({ track: { output: "target", limit: 1, colors: "blue", lostAfter: 100 } });
    await eventually(() => track.events[0]);
    await virtual.ask({ payload: paint([]) });
    await eventually(() => track.events[1]);
    assert.deepEqual(track.output.map(({ payload }) => payload?.color ?? payload).slice(-2), ["blue", null]);
    assert.deepEqual(
      track.events.map(({ payload }) => [payload.event, payload.object.id]),
      [
        ["appeared", 2],
        ["lost", 2],
      ],
    );
    await eventually(() => track.statuses().at(-1) === "nothingInView");
  });

  it("keeps the camera tracking while at least one node wants it", async () => {
    const waiting = { type: "track", autostart: false };
    const { one, two, state } = await load({ one: waiting, two: waiting });
    await eventually(async () => (await state()) === "ready");
    one.send({ payload: "start", topic: "kept" });
    two.send({ payload: true });
    assert.equal((await eventually(() => one.output[0])).topic, "kept");
    one.send({ payload: "STOP" });
    await eventually(() => one.output.at(-1).payload.objects.length === 0);
    const counts = [one.output.length, two.output.length];
    await eventually(() => two.output.length > counts[1] + 2);
    assert.equal(one.output.length, counts[0]);
    two.send({ payload: false });
    await eventually(async () => (await state()) === "ready");
  });

  it("sends the empty frame when a snapshot pauses tracking, and goes on", async () => {
    const { track, snapshot } = await load({ track: {}, snapshot: {} });
    await eventually(() => track.output[0]);
    await snapshot.ask({});
    await eventually(() => track.output.some(({ payload }) => payload.objects.length === 0));
    await eventually(() => track.output.at(-1).payload.objects.length === 2);
    assert.equal(track.output.filter(({ payload }) => payload.objects.length === 0).length, 1);
  });

  for (const [what, settings] of Object.entries({
    runs: {},
    waits: { autostart: false },
    "is set up wrong": { limit: "many" },
  })) {
    it(`starts with one empty frame when it ${what}`, async () => {
      const { track } = await load({ track: { output: "target", ...settings } });
      assert.equal((await eventually(() => track.opening[0])).payload, null);
    });
  }

  for (const colors of ["Red", '["red"]', ["RED "]]) {
    it(`keeps the red object for the filter ${JSON.stringify(colors)}`, async () => {
      const { track } = await load({ track: { colors } });
      assert.deepEqual(
        (await eventually(() => track.output[0])).payload.objects.map(({ color }) => color),
        ["red"],
      );
      assert.deepEqual(track.warnings(), []);
    });
  }

  it("warns of a color that the camera lacks, and counts only what passes its filters", async () => {
    const { typo, picky } = await load({
      typo: { type: "track", colors: "rde" },
      picky: { type: "track", minArea: 9999 },
    });
    await eventually(() => typo.statuses().at(-1) === "unknownColor" && picky.statuses().at(-1) === "nothingInView");
    assert.deepEqual(typo.warnings(), ['The camera has no color "rde". Teach it, or use one of: red, blue.']);
    assert.ok(!picky.statuses().includes("inView"));
  });

  it("gives every message its own copy of what it passes on", async () => {
    const { track } = await load({ track: { autostart: false } });
    track.send({ payload: true, drive: { speed: 100 } });
    await eventually(() => track.output.length > 1);
    track.output.at(-1).drive.speed /= 2;
    await eventually(() => track.output.length > 10);
    assert.equal(track.output.filter(({ drive }) => drive.speed !== 100).length, 1);
  });

  for (const [what, change] of Object.entries({
    "its filter": ({ track }) => track.send({ payload: Buffer.from('{"minArea": 9999}') }),
    "the camera's colors": ({ command }) => command.send({ command: "setColors", payload: [green] }),
  })) {
    it(`takes a still picture's objects back when ${what} no longer pass them`, async () => {
      const flow = await load({ track: {} }, { engine: "precise" });
      await eventually(() => flow.track.output[0]);
      change(flow);
      assert.deepEqual((await eventually(() => flow.track.output[1])).payload.objects, []);
    });
  }

  it("gives a portrait picture the same direction on both engines", async () => {
    const bearings = [];
    for (const engine of ["firmware", "precise"]) {
      const { virtual, track } = await flows.load({ engine, colors: [red] }, { virtual: {}, track: {} });
      await virtual.ask({ payload: paint([[270, 280, 72, 80, RED]], { width: 360, height: 640 }) });
      bearings.push((await eventually(() => track.output[0])).payload.objects[0].bearing);
      await flows.unload();
    }
    assert.ok(Math.abs(bearings[0] - bearings[1]) < 1.5 && bearings[1] > 17, `${bearings}`);
  });

  it("takes new settings, and keeps the old ones if the new are wrong", async () => {
    const { track } = await load({ track: {} });
    track.send({ payload: { colors: ["blue"] } });
    for (const [payload, message] of [
      [{ sort: "prettiest" }, /sort must be one of/],
      [{ colour: "red" }, /no field "colour"/],
      [42, /Send true or "start"/],
    ]) {
      const { error } = await track.ask({ payload });
      assert.equal(error.code, "INVALID_ARGUMENT");
      assert.match(error.message, message);
    }
    await eventually(() => `${track.output.at(-1)?.payload.objects.map(({ color }) => color)}` === "blue");
  });
});
