import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { openCamera } from "../../src";
import { Recorder } from "../../src/core/recordings/recorder";
import { blue, fixturePath, green, paint, RED, red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { useCleanup, useFolder } from "../support/machine";
import { entriesOf, recordingOf } from "../support/recordings";
import { eventually, never } from "../support/waiting";

describe("recording and replay", () => {
  const cleanUp = useCleanup();
  const flows = useFlows(() => ({ userDir: userFile() }));
  const userFile = useFolder();
  const file = (name) => userFile("avrcam-recordings", name);
  const xs = ({ output }) => output.map(({ payload }) => payload.objects[0]?.x);

  function save(name, content) {
    mkdirSync(file(""), { recursive: true });
    writeFileSync(file(name), content);
  }
  const replay = (recording, settings = {}) =>
    flows.load({ connection: "replay", recording, ...settings }, { track: {}, command: {} });

  it("writes as it goes, and replays the same objects, colors and pauses", async () => {
    const { command, virtual } = await flows.load({ engine: "precise", colors: [red] }, { command: {}, virtual: {} });
    await command.ask({ command: "startRecording", payload: { name: "run 1" } });
    const first = await virtual.ask({ payload: paint([[10, 10, 20, 20, RED]]) });
    await eventually(async () => (await entriesOf(file("run 1.jsonl"))).length === 2);
    await sleep(300);
    await command.ask({ command: "setColors", payload: [blue, red] });
    await virtual.ask({ payload: paint([[20, 10, 20, 20, RED]]) });
    const { name, frames } = (await command.ask({ command: "stopRecording" })).payload;
    assert.deepEqual([name, frames], ["run 1", 2]);
    const recorded = (await entriesOf(file("run 1.jsonl"))).filter(({ frame }) => frame);
    assert.deepEqual(recorded[0].frame.objects, first.payload.objects);
    assert.ok(recorded[1].ms - recorded[0].ms >= 295);
    await flows.unload();

    const played = await replay("run 1");
    await eventually(() => played.track.output.length === 3);
    assert.deepEqual(xs(played.track), [10, 20, undefined]);
    assert.deepEqual((await played.command.ask({ payload: "getColors" })).payload.colors, [blue, red]);
  });

  it("keeps a taught color's look and its objects' match", async () => {
    const { command, virtual } = await flows.load({ engine: "precise" }, { command: {}, virtual: {} });
    const picture = paint([[70, 55, 36, 34, RED]]);
    await virtual.ask({ payload: picture });
    const { colors, object, warnings } = (await command.ask({ command: "teach", payload: "red" })).payload;
    await command.ask({ command: "startRecording", payload: "taught" });
    await virtual.ask({ payload: picture });
    await command.ask({ command: "stopRecording" });
    await flows.unload();
    const played = await replay("taught");
    assert.deepEqual(
      [(await eventually(() => played.track.output[0])).payload.objects[0].match, warnings],
      [object.match, []],
    );
    assert.deepEqual((await played.command.ask({ payload: "getColors" })).payload.colors, colors);
  });

  it("never overwrites, and names a recording by the time if need be", async () => {
    save("taken.jsonl", "precious");
    const { command } = await flows.load({}, { command: {} });
    const start = (payload) => command.ask({ command: "startRecording", payload });
    assert.match((await start({ name: "taken" })).error.message, /exists, and is never overwritten/);
    assert.match((await start({ name: "../out" })).error.message, /cannot name a recording/);
    assert.match((await command.ask({ command: "stopRecording" })).error.message, /not recording/);
    const first = (await start(Date.now())).payload.name;
    assert.match((await start({})).error.message, /already recording/);
    await command.ask({ command: "stopRecording" });
    assert.notEqual((await start({})).payload.name, first);
    assert.match(first, /^\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d$/);
    assert.equal(readFileSync(file("taken.jsonl"), "utf8"), "precious");
  });

  it("ends a recording properly at a deploy", async () => {
    const { command } = await flows.load({}, { command: {} });
    await command.ask({ command: "startRecording", payload: "last" });
    await flows.unload();
    assert.match(readFileSync(file("last.jsonl"), "utf8"), /"end":true}\n$/);
  });

  it("tells of a full disk at once and at the stop, and lets the camera go", async () => {
    const camera = openCamera({ engine: "precise" });
    cleanUp(() => camera.close());
    let room = 3;
    const full = Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
    const disk = new Writable({ write: (_chunk, _encoding, done) => done(room-- > 0 ? null : full) });
    const failures = [];
    const recorder = new Recorder(camera, { create: async () => ({ createWriteStream: () => disk }) }, (cause) =>
      failures.push(cause),
    );
    await recorder.start("big");
    await eventually(() => failures[0]);
    await assert.rejects(recorder.stop(), { code: "BAD_FILE", message: /"big" cannot be written .* The disk is full/ });
    assert.deepEqual([failures.length, camera.status().state], [1, "ready"]);
  });

  it("plays at the chosen speed, and loops", async () => {
    save("slow.jsonl", recordingOf(3, 100_000));
    const { track } = await replay("slow", { speed: "1000", loop: true });
    await eventually(() => track.output.length >= 7);
    assert.deepEqual(xs(track).slice(0, 7), [0, 1, 2, undefined, 0, 1, 2]);
    assert.ok(track.output[6].payload.time - track.output[2].payload.time >= 190);
  });

  it("keeps its place through a pause, and starts from the top after the end", async () => {
    save("a.jsonl", recordingOf(12, 40));
    const { track, command } = await replay("a");
    const played = () => xs(track).filter((x) => x !== undefined);
    await eventually(() => track.output[1]);
    await command.ask({ payload: "stopTracking" });
    await command.ask({ payload: "startTracking" });
    await eventually(async () => (await command.ask({ payload: "status" })).payload.state === "ready");
    assert.deepEqual(played(), [...Array(12).keys()]);
    await command.ask({ payload: "startTracking" });
    await eventually(() => played()[12] === 0);
  });

  it("plays a .trk file by its path, with the config's names and lag", async () => {
    const { track, command } = await replay(fixturePath("firmware", "tracking.trk"), {
      colors: [red, green, blue],
      lag: 5,
    });
    const { objects } = (await eventually(() => track.output[0])).payload;
    assert.deepEqual(objects.map(({ color, x }) => `${color} ${x}`).sort(), ["blue 130", "green 62", "red 0"]);
    assert.equal((await command.ask({ command: "teach", payload: "ball" })).error.code, "UNSUPPORTED");
  });

  it("reports a missing recording once, and plays it when it comes", async () => {
    const { track, command, errors } = await replay("later");
    assert.equal((await command.ask({ payload: "ping" })).error.code, "BAD_FILE");
    await never(() => errors.filter((msg) => !msg.question).length > 1, 400);
    save("later.jsonl", recordingOf(2, 10));
    await eventually(() => track.output[0]);
    assert.deepEqual(
      errors.filter((msg) => !msg.question).map(({ error }) => /does not exist/.test(error.message)),
      [true],
    );
  });

  it("plays a damaged recording up to the damage, then empties the view and says where it is", async () => {
    save("a.jsonl", `${recordingOf(2, 10)}{oops\n`);
    const { track, errors } = await replay("a", { loop: true });
    assert.match((await eventually(() => errors[0])).error.message, /a.jsonl cannot be read at line 4/);
    await eventually(() => track.output.length === 3);
    await never(() => track.output.length > 3);
    assert.deepEqual(xs(track), [0, 1, undefined]);
  });
});
