import assert from "node:assert/strict";
import { encodeClm } from "../../src/core/colors/color-file";
import { mapFromColors } from "../../src/core/protocol/color-map";
import { blue, boxOf, GREEN, green, paint, red, twoBoxes } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { click, disk, scene } from "../support/shapes";
import { eventually } from "../support/waiting";

describe("avrcam-command", () => {
  const flows = useFlows();

  it("takes corrections: it adds, excludes, and refuses what would ruin the color", async () => {
    const { command, virtual } = await flows.load({ engine: "precise" }, { command: {}, virtual: {} });
    const picture = scene(
      disk(60, 60, 25, [200, 30, 160]),
      disk(160, 60, 25, [240, 200, 20]),
      disk(260, 60, 25, [9, 9, 9]),
      [[100, 150, 60, 30, [200, 30, 160]]],
    );
    const count = async () => (await virtual.ask({ payload: picture })).payload.objects.length;
    const teach = (payload) => command.ask({ command: "teach", payload });
    await count();
    await teach(click("ball", 60, 60));
    await teach(click("ball", 160, 60, { add: true }));
    assert.equal(await count(), 3);
    assert.match((await teach(click("ball", 260, 60, { add: true }))).error.message, /was not added to "ball"/);
    await teach({ region: click("", 130, 165).region, exclude: true });
    assert.equal(await count(), 2);
  });

  async function load(camera = {}, nodes = {}) {
    const flow = await flows.load({ colors: [red], ...camera }, { command: {}, virtual: { staleAfter: 0 }, ...nodes });
    const run = async (command, payload) => {
      const msg = await flow.command.ask({ command, payload });
      return msg.error ?? msg.payload;
    };
    return { ...flow, run };
  }

  it("takes its command from its setting, then msg.command, then the payload, in any letter case", async () => {
    const { command, fixed } = await load({}, { fixed: { type: "command", command: "version" } });
    const answers = [
      await fixed.ask({ command: "ping", topic: "kept" }),
      await command.ask({ command: "RESET", payload: "ping" }),
      await command.ask({ payload: "pg" }),
    ];
    assert.deepEqual(
      answers.map(({ payload }) => payload.command),
      ["version", "reset", "ping"],
    );
    assert.deepEqual(
      [answers[0].payload.version, answers[0].topic, typeof answers[0].payload.ms],
      ["AVRcam v1.4", "kept", "number"],
    );
  });

  it("sets colors from a list, 48 numbers and a .clm file, while tracking", async () => {
    const { run, virtual, track } = await load({}, { track: {} });
    await virtual.ask({ payload: twoBoxes() });
    for (const [argument, expected] of [
      [[green, blue], "blue 2"],
      [mapFromColors([red]), "color1 1"],
      [Buffer.from(encodeClm([green, blue])), "color2 2"],
    ]) {
      const { colors } = await run("setColors", argument);
      assert.deepEqual((await run("getColors")).colors, colors);
      await eventually(
        () => `${track.output.at(-1)?.payload.objects.map(({ color, slot }) => `${color} ${slot}`)}` === expected,
      );
    }
  });

  for (const engine of ["firmware", "precise"]) {
    it(`teaches two colors that are sent at once, on the ${engine} engine`, async () => {
      const { run, virtual } = await load({ engine });
      const picture = paint([
        [72, 60, 32, 24, GREEN],
        [8, 8, 24, 24, [230, 200, 30]],
      ]);
      await virtual.ask({ payload: picture });
      const [first, second] = await Promise.all([
        run("teach", { name: "lime" }),
        run("teach", { name: "sun", region: { x: 16, y: 16, width: 8, height: 8 } }),
      ]);
      assert.deepEqual([first.color.name, "hue" in first.color], ["lime", engine === "precise"]);
      assert.deepEqual(
        second.colors.map(({ name }) => name),
        ["red", "lime", "sun"],
      );
      const { objects } = (await virtual.ask({ payload: picture })).payload;
      assert.deepEqual(objects.map((object) => [object.color, ...boxOf(object)]).sort(), [
        ["lime", 72, 60, 32, 24],
        ["sun", 8, 8, 24, 24],
      ]);
    });

    it(`pauses, resumes, disconnects and connects, on the ${engine} engine`, async () => {
      const { run } = await load({ engine }, { track: {} });
      const states = [];
      for (const command of ["stopTracking", "startTracking", "disconnect", "ping", "connect"]) {
        states.push((await run(command)).code ?? (await run("status")).state);
      }
      assert.deepEqual(states, ["ready", "tracking", "disconnected", "NOT_CONNECTED", "tracking"]);
    });
  }

  it("takes JSON as text or as bytes wherever it takes an object or a list", async () => {
    const { run, virtual, command } = await load();
    await virtual.ask({ payload: twoBoxes() });
    const lesson = JSON.stringify({ name: "sky", region: { x: 110, y: 90, width: 9, height: 9 } });
    assert.ok((await run("teach", lesson)).color.blue[1] >= 224);
    assert.equal((await run("teach", Buffer.from(lesson))).color.name, "sky");
    assert.match((await run("teach", "{name: sky}")).message, /is not JSON/);
    assert.equal((await run("setSensor", '{"autoAdjust": false}')).command, "setSensor");
    assert.equal((await run("setRegisters", "[[6, 128]]")).command, "setRegisters");
    assert.equal((await command.ask({ payload: Buffer.from("ping") })).payload.command, "ping");
  });

  it("changes the sensor and runs raw lines", async () => {
    const { run } = await load();
    assert.equal((await run("setSensor", { autoAdjust: false })).command, "setSensor");
    assert.equal((await run("setRegisters", { registers: [[17, 3]], force: true })).command, "setRegisters");
    assert.equal((await run("raw", "CR 6 128")).reply, "ACK");
  });

  it("answers UNSUPPORTED on the precise engine for what only hardware can do", async () => {
    const { run } = await load({ engine: "precise" });
    for (const [command, argument] of [
      ["reset"],
      ["setSensor", {}],
      ["setRegisters", [[6, 1]]],
      ["raw", "PG"],
      ["trackLines"],
    ]) {
      assert.equal((await run(command, argument)).code, "UNSUPPORTED", command);
    }
  });

  for (const [what, command, argument, code, message] of [
    ["an unknown command", "jump", 0, "INVALID_ARGUMENT", /no command "jump". Use one of: ping/],
    ["no command", undefined, 123, "INVALID_ARGUMENT", /No command was given/],
    [
      "a range outside 0–255",
      "setColors",
      [{ ...red, red: [0, 300] }],
      "INVALID_ARGUMENT",
      /from 0 to 255, but it is 300/,
    ],
    ["nine colors", "setColors", Array(9).fill(red), "INVALID_ARGUMENT", /at most 8 colors/],
    [
      "overlapping colors",
      "setColors",
      [red, { ...red, name: "rose" }],
      "INVALID_ARGUMENT",
      /"red" and "rose" overlap/,
    ],
    ["a damaged color file", "setColors", Buffer.from('[\n{"name": }'), "BAD_FILE", /not valid JSON/],
    [
      "a register that can stop the camera",
      "setRegisters",
      { registers: [[17, 3]] },
      "INVALID_ARGUMENT",
      /force: true/,
    ],
    ["a raw line that the camera refuses", "raw", "XY", "NCK", /NCK to XY 3 times/],
    ["teaching with no picture", "teach", { name: "ball" }, "BAD_PICTURE", /no picture yet/],
    ["teaching with no name", "teach", {}, "INVALID_ARGUMENT", /name must be/],
  ]) {
    it(`gives a catchable error for ${what}, and goes on`, async () => {
      const { run } = await load();
      const error = await run(command, argument);
      assert.equal(error.code, code);
      assert.match(error.message, message);
      assert.deepEqual((await run("getColors")).colors, [red]);
      assert.equal((await run("ping")).command, "ping");
    });
  }
});
