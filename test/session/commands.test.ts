import assert from "node:assert/strict";
import { mapFromColors } from "../../src/core/protocol/color-map";
import { colorMapCommand } from "../../src/core/protocol/commands";
import { isReply } from "../support/cable";
import { BLUE, blue, boxOf, green, paint, pixelAt, red } from "../support/fixtures";
import { useSession } from "../support/session";

describe("a session", () => {
  const session = useSession();
  const { clock } = session;

  it("listens, clears half a command and pings, then applies its colors and sensor settings", async () => {
    session.open({ sensor: { autoWhiteBalance: true } });
    await clock.pass(1500);
    assert.deepEqual(session.cable.sent, []);
    await session.untilState("ready");
    assert.deepEqual(session.cable.sent, [
      " !",
      "PG",
      "GV",
      "DT",
      colorMapCommand(mapFromColors([red, green, blue])),
      "CR 17 0 18 44",
    ]);
    assert.equal(session.camera.status().version, "AVRcam v1.4");
  });

  it("leaves the stored map alone if it has no colors, and names objects for their slots", async () => {
    const stored = mapFromColors([blue, red]);
    session.cable.device.colorMap = stored;
    const camera = await session.track({ colors: [] });
    assert.deepEqual(
      camera.seen.frames[0].objects.map(({ color }) => color),
      ["color2", "color1"],
    );
    assert.equal(session.cable.device.colorMap, stored);
    assert.deepEqual(
      (await clock.settle(camera.snapshot())).objects.map(({ color }) => color),
      ["color2", "color1"],
    );
  });

  it("lets a command wait for the connection", async () => {
    assert.equal(await clock.settle(session.open().version()), "AVRcam v1.4");
  });

  it("stops tracking before it sends a color map, then resumes", async () => {
    const camera = await session.track();
    await clock.settle(camera.setColors([{ ...blue, name: "sky" }]));
    assert.deepEqual(session.cable.opcodes, ["DT", "SM", "ET"]);
    assert.deepEqual(session.cable.device.colorMap, mapFromColors([blue]));
    await session.untilSeeing();
    assert.deepEqual(
      camera.seen.frames.at(-1).objects.map(({ color, slot }) => [color, slot]),
      [["sky", 1]],
    );
  });

  it("pauses for a snapshot, holds other commands back until it is over, and resumes", async () => {
    const camera = await session.track();
    const progress = [];
    const taking = camera.snapshot({ onProgress: (fraction) => progress.push(fraction) });
    await clock.pass(2500);
    const [snapshot] = await clock.settle(Promise.all([taking, camera.setColors([red]), camera.ping()]));
    assert.deepEqual(session.cable.opcodes, ["DT", "DF", "ET", "DT", "SM", "ET", "PG"]);
    assert.deepEqual(pixelAt(snapshot.picture, 120, 100), BLUE);
    // The box's last row has no red pixels in the mosaic, so interpolation blends it with the ground.
    assert.deepEqual(boxOf(snapshot.objects[0]), [40, 30, 40, 29]);
    assert.deepEqual([progress[0], progress[36], progress.at(-1)], [0, 0.5, 1]);
    assert.deepEqual(camera.seen.states.slice(0, 4), ["ready", "snapshot", "ready", "tracking"]);
  });

  it("writes at most 7 registers in a command", async () => {
    const camera = await session.track();
    const writes = Array.from({ length: 16 }, (_, register) => [register, 200]);
    await clock.settle(camera.setRegisters(writes));
    assert.deepEqual(session.cable.opcodes, ["DT", "CR", "CR", "CR", "ET"]);
    assert.deepEqual(
      writes.map(([register]) => session.cable.device.registers.get(register)),
      Array(16).fill(200),
    );
  });

  it("stops tracking for a sensor switch, which the firmware would otherwise leave unanswered", async () => {
    const camera = await session.track();
    await clock.settle(camera.setSensor({ autoWhiteBalance: true }));
    assert.deepEqual(session.cable.sent, ["DT", "CR 18 44", "ET"]);
  });

  it("tries a refused command again, 3 tries in all", async () => {
    const camera = await session.track();
    session.cable.spoil(isReply, () => Buffer.from("NCK\r"), 2);
    await clock.settle(camera.ping());
    session.cable.spoil(isReply, () => Buffer.from("NCK\r"), 3);
    await assert.rejects(clock.settle(camera.reset()), { code: "NCK" });
    assert.deepEqual(session.cable.opcodes, ["PG", "PG", "PG", "RS", "RS", "RS"]);
    assert.equal(camera.status().retries, 4);
  });

  it("gives up on a command after 5 s, and serves the next", async () => {
    const camera = await session.track();
    session.cable.spoil(isReply, () => undefined);
    const startedAt = Date.now();
    const [lost, next] = [camera.ping(), camera.version()];
    await assert.rejects(clock.settle(lost), { code: "TIMEOUT" });
    assert.equal(Date.now() - startedAt, 5000);
    assert.equal(await clock.settle(next), "AVRcam v1.4");
  });

  it("refuses commands beyond its queue's bound, and runs the others", async () => {
    const camera = await session.track();
    const results = await clock.settle(Promise.allSettled(Array.from({ length: 66 }, () => camera.ping())));
    assert.deepEqual(
      results.map(({ reason }) => reason?.code),
      [...Array(64).fill(undefined), "QUEUE_FULL", "QUEUE_FULL"],
    );
  });

  it("tracks while at least one holder wants it, unless it is paused", async () => {
    const camera = session.open();
    const isTracking = () => clock.pass(4000).then(() => session.cable.device.isTracking);
    const [first, second] = [camera.holdTracking(), camera.holdTracking()];
    first();
    assert.equal(await isTracking(), true);
    await clock.settle(camera.stopTracking());
    assert.equal(session.cable.device.isTracking, false);
    await clock.settle(camera.startTracking());
    assert.equal(session.cable.device.isTracking, true);
    second();
    assert.equal(await isTracking(), false);
  });

  it("stops tracking when it closes", async () => {
    await clock.settle((await session.track()).close());
    assert.deepEqual([session.cable.sent, session.cable.device.isTracking], [["DT"], false]);
  });

  it("frees the port on disconnect, and takes it back on connect", async () => {
    const camera = await session.track();
    await clock.settle(camera.disconnect());
    await clock.pass(10_000);
    assert.deepEqual([session.cable.events, camera.status().state], [undefined, "disconnected"]);
    await assert.rejects(camera.ping(), { code: "NOT_CONNECTED", message: /"connect"/ });
    await clock.settle(camera.connect());
    await session.untilSeeing(500);
  });

  describe("with an empty scene", () => {
    it("sends one empty frame, 200 ms after the last packet", async () => {
      const camera = await session.track();
      session.cable.device.sees(paint([]));
      await clock.pass(20_000);
      const [last, empty] = camera.seen.frames.slice(-2);
      assert.deepEqual([session.emptyFrames(), empty.time - last.time], [1, 200]);
      assert.equal(camera.status().state, "tracking");
    });

    it("does not take the blindness that commands cause for one", async () => {
      const camera = await session.track();
      const commands = [camera.version(), camera.reset(), ...Array.from({ length: 20 }, () => camera.ping())];
      await clock.settle(Promise.all(commands));
      assert.equal(session.emptyFrames(), 0);
    });

    it("still sends the empty frame during a stream of commands", async () => {
      const camera = await session.track();
      const pings = Promise.all(Array.from({ length: 30 }, () => camera.ping()));
      session.cable.device.sees(paint([]));
      await clock.until(() => session.emptyFrames() === 1, 750);
      await clock.settle(pings);
    });

    it("probes only during silence, and more often than a boot takes", async () => {
      await session.track();
      await clock.pass(20_000);
      assert.deepEqual(session.cable.sent, []);
      session.cable.device.sees(paint([]));
      await clock.pass(20_000);
      assert.equal(session.cable.sent.length, 6);
    });
  });

  it("takes a packet with no objects for an empty frame, at once", async () => {
    const camera = await session.track();
    session.cable.toHost = () => undefined;
    session.cable.deliver(Buffer.of(0x0a, 0, 0xff, 0x0a, 0, 0xff));
    assert.deepEqual([session.emptyFrames(), camera.status().discardedBytes], [1, 0]);
    session.cable.toHost = (bytes) => bytes;
  });

  describe("given a raw command", () => {
    it("guards SM, DF and DT as it does the named commands", async () => {
      const camera = await session.track();
      const lines = [colorMapCommand(mapFromColors([blue])), "df", "GV", "DT"];
      const replies = await clock.settle(Promise.all(lines.slice(0, 3).map((line) => camera.raw(line))));
      await clock.settle(camera.raw(lines[3]));
      assert.deepEqual(session.cable.opcodes, ["DT", "SM", "ET", "DT", "DF", "ET", "GV", "DT"]);
      assert.deepEqual(replies, [{ reply: "ACK" }, { reply: "ACK" }, { reply: "ACK", version: "AVRcam v1.4" }]);
      assert.equal(camera.colors.length, 1);
    });

    it("refuses what would harm the camera, and sends nothing", async () => {
      const camera = await session.track();
      for (const line of [
        "SM 0 0 12",
        "SM",
        "CR 17 1",
        "CR 6",
        "CR 6 256",
        "PG\rDF",
        "SMX 1",
        "",
        ">CR 17 1",
        "C.R 17 1",
        "1 CR 17 1",
        "PG <&>",
      ]) {
        await assert.rejects(camera.raw(line), { code: "INVALID_ARGUMENT" }, line);
      }
      assert.deepEqual(session.cable.sent, []);
    });
  });

  it("only listens if it is passive", async () => {
    const camera = session.open({ passive: true });
    camera.holdTracking();
    session.cable.device.colorMap = mapFromColors([red]);
    session.cable.device.receive(Buffer.from("ET\r"));
    await session.untilSeeing();
    session.cable.device.sees(paint([]));
    await clock.pass(20_000);
    await assert.rejects(camera.snapshot(), { code: "UNSUPPORTED", message: /passive/ });
    await camera.close();
    assert.deepEqual([session.cable.sent, session.emptyFrames(), camera.seen.states[0]], [[], 1, "listening"]);
  });
});
