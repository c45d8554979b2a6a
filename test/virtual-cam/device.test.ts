import assert from "node:assert/strict";
import { mapFromColors } from "../../src/core/protocol/color-map";
import { colorMapCommand } from "../../src/core/protocol/commands";
import { Parser } from "../../src/core/protocol/parser";
import { VirtualDevice } from "../../src/virtual-cam/device/device";
import { useClock } from "../support/clock";
import { makeDevice } from "../support/devices";
import { blue, bursts, cameraBytes, green, red } from "../support/fixtures";

const MAP = mapFromColors([red, green, blue]);

describe("the virtual device", () => {
  const clock = useClock();
  let device;
  let heard;

  function start(Device) {
    device = makeDevice(Device);
    heard = [];
    const parser = new Parser();
    device.onOutput = (bytes) => heard.push(...parser.push(bytes).map((message) => ({ ...message, at: Date.now() })));
  }

  async function say(text, wait = 600) {
    device.receive(Buffer.from(text));
    await clock.pass(wait);
  }

  it("answers the recorded commands as the firmware did, at once", () => {
    start(VirtualDevice);
    for (const { from, bytes } of bursts("commands.jsonl")) if (from === "host") device.receive(bytes);
    assert.deepEqual(Buffer.concat(heard.map(({ bytes }) => bytes)), cameraBytes("commands.jsonl"));
    assert.deepEqual(device.colorMap, MAP);
  });

  it("sends 30 packets a second, and none for an empty scene", async () => {
    start(VirtualDevice);
    await say(`${colorMapCommand(MAP)}\rET\r`, 1000);
    device.sees(undefined);
    await clock.pass(1000);
    assert.equal(heard.filter(({ type }) => type === "packet").length, 30);
  });

  describe("in faithful mode", () => {
    beforeEach(() => start());

    it("answers when the firmware did", async () => {
      const recorded = bursts("commands.jsonl").slice(0, -2);
      for (const { ms, from, bytes } of recorded) if (from === "host") setTimeout(() => device.receive(bytes), ms);
      await clock.pass(9000);
      const times = heard.filter(({ type }) => type !== "version").map(({ at }) => at);
      const misses = recorded
        .filter(({ from }) => from === "camera")
        .map(({ ms }, index) => Math.abs(ms - times[index]));
      assert.ok(
        misses.every((miss) => miss < 2),
        `${misses}`,
      );
    });

    it("stores a corrupt map that comes while it tracks, or refuses it", async () => {
      await say("ET\r");
      await say(`${colorMapCommand(MAP)}\r`);
      await say(`${colorMapCommand(MAP)}\r`);
      assert.deepEqual(
        heard.map(({ type }) => type).filter((type) => type !== "packet"),
        ["ack", "ack", "nck"],
      );
      assert.notDeepEqual(device.colorMap, MAP);
      assert.ok(device.hazards.has("long command while tracking"));
    });

    it("tracks red as blue after DT in a dump, until CR 17 0", async () => {
      device.colorMap = MAP;
      for (const command of ["DF\r", "DT\r", "ET\r"]) await say(command, 2000);
      assert.equal(heard.at(-1).objects[0].slot, 3);
      await say("CR 17 0\r");
      assert.equal(heard.at(-1).objects[0].slot, 1);
    });

    const hazards = {
      "command before the last one's reply": [["PG\rPG\r"]],
      "command of 9 bytes while tracking": [["ET\r"], ["CR 18 44\r"]],
      "color map of the wrong length": [["SM 0 0 12"], ["\r"]],
      "too many registers": [[`CR${" 6 1".repeat(8)}\r`, 2000]],
      "bytes during a dump": [["DF\r", 2000], ["PG\r"]],
      "bytes right after a dump": [["DF\r", 5300], ["PG\r"]],
    };
    for (const [hazard, steps] of Object.entries(hazards)) {
      it(`notes ${hazard}`, async () => {
        for (const [text, wait] of steps) await say(text, wait);
        assert.deepEqual([...device.hazards], [hazard]);
      });
    }

    it("is deaf for 5 s after a power cycle, and keeps only its map", async () => {
      await say(`${colorMapCommand(MAP)}\r`);
      await say("CR 18 44\r");
      heard = [];
      device.powerCycle();
      await say("PG\r", 5000);
      await say("PG\r");
      assert.deepEqual([heard.length, device.colorMap, device.registers.size], [1, MAP, 0]);
    });
  });
});
