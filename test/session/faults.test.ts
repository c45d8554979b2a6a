import assert from "node:assert/strict";
import { mapFromColors } from "../../src/core/protocol/color-map";
import { isDumpLine, isReply } from "../support/cable";
import { BLUE, blue, green, paint, pixelAt, red, twoBoxes } from "../support/fixtures";
import { useSession } from "../support/session";

const CONFIGURED_MAP = mapFromColors([red, green, blue]);

describe("a session heals", () => {
  const session = useSession();
  const { clock } = session;
  const tell = (text) => session.cable.device.receive(Buffer.from(text));
  const firstColor = () => session.camera.seen.frames.at(-1).objects[0].color;

  describe("when the link", () => {
    it("is missing at first: it backs off, tells the cause once, and gives it to waiting commands", async () => {
      session.cable.isPlugged = false;
      const camera = session.open();
      camera.holdTracking();
      await assert.rejects(clock.settle(camera.ping()), { code: "NOT_CONNECTED", message: /not plugged in/ });
      await clock.pass(55_000);
      assert.deepEqual([camera.seen.problems.length, camera.seen.states], [1, ["offline"]]);
      assert.ok(session.cable.opens < 70);
      session.cable.isPlugged = true;
      await session.untilSeeing(5000);
    });

    it("is unplugged and replugged: within 5 s, with the colors and sensor settings set at run time", async () => {
      const camera = await session.track();
      await clock.settle(camera.setColors([blue]));
      await clock.settle(camera.setSensor({ autoWhiteBalance: true, autoAdjust: false, fluorescentFilter: true }));
      await session.untilSeeing();
      session.cable.unplug();
      await clock.pass(0);
      assert.deepEqual([camera.status().state, camera.seen.frames.at(-1).objects], ["offline", []]);
      Object.assign(session.cable.device, { colorMap: CONFIGURED_MAP }).powerCycle();
      // The worst moment: just after a try.
      await clock.pass(8000);
      const { opens } = session.cable;
      await clock.until(() => session.cable.opens > opens);
      session.cable.isPlugged = true;
      await session.untilSeeing(5000);
      assert.deepEqual(session.cable.device.colorMap, mapFromColors([blue]));
      assert.deepEqual(
        [...session.cable.device.registers],
        [
          [17, 0],
          [18, 44],
          [19, 0],
          [45, 7],
        ],
      );
      assert.equal(camera.status().reconnects, 1);
    });

    it("goes silent with no event: it says so, and opens a new one", async () => {
      const camera = await session.track();
      session.cable.isDead = true;
      await session.untilState("no-answer", 4100);
      await session.untilSeeing();
      assert.deepEqual([session.cable.opens, camera.seen.problems.length], [2, 1]);
    });

    it("is lost in mid-command: that command fails, and the next one runs on the new link", async () => {
      const camera = await session.track();
      const [cut, next] = [camera.ping(), camera.version()];
      await clock.pass(50);
      session.cable.unplug();
      session.cable.isPlugged = true;
      await assert.rejects(clock.settle(cut), { code: "NOT_CONNECTED" });
      assert.equal(await clock.settle(next), "AVRcam v1.4");
    });
  });

  describe("when the camera is power-cycled", () => {
    for (const offFor of [0, 700, 1500, 2900, 6000, 7300, 9100, 11_000, 12_400, 60_000]) {
      it(`for ${offFor} ms: tracking within 12 s of power-on, with its sensor settings`, async () => {
        const camera = await session.track({ sensor: { autoAdjust: false } });
        session.cable.device.powerOff();
        await clock.pass(offFor);
        session.cable.device.powerCycle();
        await clock.pass(1000);
        await session.untilSeeing(11_000);
        assert.equal(session.cable.device.registers.get(19), 0);
        assert.ok(camera.seen.states.includes("no-answer"));
        assert.equal(camera.seen.problems.length, 1);
      });
    }

    it("with nothing in view", async () => {
      await session.track({ sensor: { autoAdjust: false } });
      session.cable.device.sees(paint([]));
      await clock.pass(7000);
      session.cable.device.powerCycle();
      await clock.until(() => session.cable.device.isTracking, 12_000);
      assert.equal(session.cable.device.registers.get(19), 0);
    });

    it("during a snapshot, although no command goes unanswered", async () => {
      const camera = await session.track({ sensor: { autoAdjust: false } });
      const taking = camera.snapshot();
      await clock.pass(1600);
      session.cable.device.powerCycle();
      await clock.settle(taking);
      await clock.until(() => session.cable.device.registers.get(19) === 0 && session.cable.device.isTracking, 3000);
    });

    it("to cure a forced register: that value is not written again", async () => {
      const camera = await session.track();
      await clock.settle(
        camera.setRegisters(
          [
            [20, 1],
            [6, 99],
          ],
          true,
        ),
      );
      session.cable.device.powerCycle();
      await clock.pass(12_000);
      assert.deepEqual(
        [...session.cable.device.registers],
        [
          [17, 0],
          [6, 99],
        ],
      );
    });
  });

  describe("when the camera was left", () => {
    it("tracking: no frame of its old colors gets out", async () => {
      session.cable.device.colorMap = mapFromColors([blue]);
      tell("ET\r");
      await clock.pass(1000);
      const camera = await session.track();
      assert.deepEqual(
        camera.seen.frames[0].objects.map(({ color }) => color),
        ["red", "blue"],
      );
    });

    for (const since of [0, 700, 1400, 3000, 5250]) {
      it(`${since} ms into a dump`, async () => {
        tell("DF\r");
        await clock.pass(since);
        await session.track();
        assert.equal(firstColor(), "red");
      });
    }

    it("with half a command in its buffer, which is not run", async () => {
      session.cable.device.colorMap = CONFIGURED_MAP;
      tell("SM 0 0 12");
      await session.track({ colors: [] });
      assert.deepEqual(session.cable.device.colorMap, CONFIGURED_MAP);
    });

    it("at half speed by an aborted dump", async () => {
      tell("DF\r");
      await clock.pass(2000);
      tell("DT\r");
      session.cable.device.hazards.clear();
      await session.track();
      assert.equal(firstColor(), "red");
    });
  });

  describe("when it is closed", () => {
    const codesOf = async (promises) => (await Promise.allSettled(promises)).map(({ reason }) => reason?.code);

    it("in mid-command: all that waits gets its error, and DT follows the reply", async () => {
      const camera = await session.track();
      const codes = codesOf([camera.ping(), camera.version(), camera.snapshot()]);
      await clock.pass(50);
      await clock.settle(camera.close());
      assert.deepEqual(await codes, Array(3).fill("NOT_CONNECTED"));
      assert.deepEqual(session.cable.sent, ["PG", "DT"]);
    });

    it("in mid-snapshot: it sends nothing, and the next session outwaits the dump", async () => {
      const camera = await session.track();
      const codes = codesOf([camera.snapshot(), camera.ping()]);
      await clock.pass(200);
      await camera.close();
      assert.deepEqual(
        [await codes, session.cable.sent],
        [
          ["NOT_CONNECTED", "NOT_CONNECTED"],
          ["DT", "DF"],
        ],
      );
      await session.track();
    });
  });

  describe("when a reply comes after its time-out", () => {
    for (const late of [5001, 5200, 5450, 6000, 7500]) {
      it(`at ${late} ms: it is not taken for the next command's`, async () => {
        const camera = await session.track();
        session.cable.hold();
        setTimeout(() => session.cable.release(), late);
        const results = await clock.settle(Promise.allSettled([camera.ping(), camera.raw("XX"), camera.ping()]));
        assert.deepEqual(
          results.map(({ reason }) => reason?.code),
          ["TIMEOUT", "NCK", undefined],
        );
      });
    }
  });

  describe("when bytes are lost, added or flipped", () => {
    it("in packets: they are discarded and counted", async () => {
      const camera = await session.track();
      const faults = [
        (bytes) => bytes.subarray(1),
        (bytes) => Buffer.concat([bytes.subarray(0, 4), bytes.subarray(3)]),
        (bytes) => bytes.with(4, 0xc8),
      ];
      session.cable.spoil(
        () => true,
        (bytes) => faults.pop()(bytes),
        3,
      );
      await clock.pass(1000);
      assert.equal(camera.status().discardedBytes, 12 + 14 + 13);
      assert.equal(new Set(camera.seen.frames.map(({ objects }) => JSON.stringify(objects))).size, 1);
    });

    it("in one dump: the snapshot is taken again", async () => {
      const camera = await session.track();
      session.cable.spoil(isDumpLine(50), (bytes) => bytes.subarray(0, 100));
      assert.deepEqual(pixelAt((await clock.settle(camera.snapshot())).picture, 120, 100), BLUE);
      assert.deepEqual(session.cable.opcodes, ["DT", "DF", "DF", "ET"]);
    });

    it("in two dumps: the snapshot fails, and tracking resumes", async () => {
      const camera = await session.track();
      session.cable.spoil(isDumpLine(71), () => undefined, 2);
      await assert.rejects(clock.settle(camera.snapshot()), { code: "BAD_PICTURE", message: /1 of its 72 lines/ });
      await session.untilSeeing(1000);
    });

    it("for two seconds of a dump: that silence is not taken for its end", async () => {
      const camera = await session.track();
      session.cable.spoil(
        (bytes) => bytes[0] === 0x0b && bytes[1] >= 10,
        () => undefined,
        40,
      );
      assert.deepEqual(pixelAt((await clock.settle(camera.snapshot())).picture, 120, 100), BLUE);
    });

    it("in DT: no color map is sent until the camera has stopped", async () => {
      const camera = await session.track();
      session.cable.device.sees(paint([]));
      session.cable.toCamera = (bytes) => (session.cable.sent.length === 1 ? undefined : bytes);
      await clock.settle(camera.setColors([red]));
      assert.deepEqual(session.cable.opcodes, ["DT", "GV", "DT", "SM", "ET"]);
    });

    it("so that ET arrives as DT: the next probe starts tracking", async () => {
      const camera = await session.track();
      session.cable.toCamera = (bytes) => (session.cable.sent.length === 3 ? Buffer.from("DT\r") : bytes);
      await clock.settle(camera.setColors([red]));
      await session.untilSeeing(4000);
    });

    it("in the reply to DF: the dump is taken all the same", async () => {
      const camera = await session.track();
      session.cable.spoil(
        (bytes) => isReply(bytes) && session.cable.sent.at(-1) === "DF",
        () => undefined,
      );
      assert.equal((await clock.settle(camera.snapshot())).picture.width, twoBoxes().width);
      assert.deepEqual(session.cable.opcodes, ["DT", "DF", "ET"]);
    });
  });

  it("and does not take a stall of its own process for an empty scene", async () => {
    await session.track();
    clock.stall(1000);
    await clock.pass(500);
    assert.equal(session.emptyFrames(), 0);
  });
});
