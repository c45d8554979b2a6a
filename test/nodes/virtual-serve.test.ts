import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { openCamera } from "../../src";
import { Parser } from "../../src/core/protocol/parser";
import { ServedDevice } from "../../src/virtual-cam/serve/served-device";
import { useClock } from "../support/clock";
import { blue, boxOf, fixture, fixturePath, red, twoBoxes } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { freePort, listen, needs, startPtyPair, useCleanup, useFolder } from "../support/machine";
import { eventually } from "../support/waiting";

describe("avrcam-virtual, serving another host", () => {
  const flows = useFlows();
  const cleanUp = useCleanup();

  async function serve(settings) {
    const flow = await flows.load(
      { engine: "precise", colors: [red] },
      { virtual: { staleAfter: 0, ...settings }, track: {} },
    );
    await flow.virtual.ask({ payload: twoBoxes() });
    return flow;
  }

  async function assertStandsIn(settings, { virtual }) {
    const host = openCamera({ ...settings, colors: [blue] });
    cleanUp(() => host.close());
    host.holdTracking();
    const [{ objects }] = await once(host, "frame");
    assert.deepEqual(
      objects.map((object) => [object.color, ...boxOf(object)]),
      [["blue", 100, 80, 40, 40]],
    );
    assert.equal(await host.version(), "AVRcam v1.4");
    assert.equal((await host.snapshot()).objects.length, 1);
    assert.deepEqual(
      (await virtual.ask({ payload: twoBoxes() })).payload.objects.map(({ color }) => color),
      ["red"],
    );
  }

  it("answers on TCP, where the host has its own colors", async () => {
    const port = await freePort();
    await assertStandsIn(
      { connection: "tcp", host: "127.0.0.1", port },
      await serve({ serve: "tcp", servePort: port }),
    );
  });

  it("plays a replay's packets to the host", async () => {
    const port = await freePort();
    const recording = fixturePath("firmware", "tracking.trk");
    await flows.load({ connection: "replay", recording }, { virtual: { serve: "tcp", servePort: port } });
    const socket = connect(port, "127.0.0.1");
    cleanUp(() => socket.destroy());
    const packets = [];
    const parser = new Parser();
    socket.on("data", (bytes) => packets.push(...parser.push(bytes)));
    await eventually(() => packets.length >= 10);
    const played = Buffer.concat(packets.map(({ bytes }) => bytes.subarray(1, -1)));
    assert.deepEqual(played, fixture("firmware", "tracking.trk").subarray(0, played.length));
  });

  it("serves one client at a time, the newest, and frees the port at a deploy", async () => {
    const port = await freePort();
    await serve({ serve: "tcp", servePort: port });
    const ping = async (socket) => {
      socket.write("PG\r");
      assert.equal(`${await once(socket, "data")}`, "ACK\r");
    };
    const first = connect(port, "127.0.0.1");
    await ping(first);
    const second = connect(port, "127.0.0.1");
    await Promise.all([once(first, "close"), ping(second)]);
    await Promise.all([once(second, "close"), flows.unload()]);
    const successor = createServer();
    cleanUp(() => successor.close());
    assert.equal(await listen(successor, port), port);
  });

  it("says when its port is taken, and goes on tracking", async () => {
    const squatter = createServer();
    cleanUp(() => squatter.close());
    const { errors, track } = await serve({ serve: "tcp", servePort: await listen(squatter) });
    assert.match((await eventually(() => errors[0])).error.message, /Another program has that port/);
    await eventually(() => track.output[0]);
  });

  describe("on a serial port", () => {
    needs("socat");
    const file = useFolder();

    it("answers as an AVRcam", async () => {
      const socat = await startPtyPair(file("ours"), file("robot"));
      cleanUp(() => socat.stop());
      await assertStandsIn(
        { connection: "serial", path: file("robot") },
        await serve({ serve: "serial", servePath: file("ours") }),
      );
    });
  });
});

describe("a served device", () => {
  const clock = useClock();

  it("buffers a bounded amount for a host that asks for much and reads nothing", async () => {
    const device = new ServedDevice({ current: twoBoxes(), latest: twoBoxes() }, Array(48).fill(0xff));
    const link = { backlog: 0, write: (bytes) => (link.backlog += bytes.length) };
    device.attach(link);
    device.receive(Buffer.from("ET\r"));
    await clock.pass(60_000);
    assert.ok(link.backlog > 0 && link.backlog < 300, `${link.backlog} bytes of packets`);
    for (let round = 0; round < 10; round++) device.receive(Buffer.from("DF\rGV\r".repeat(1000)));
    assert.ok(link.backlog < 48 * 1024, `${link.backlog} bytes`);
    device.detach();
    assert.equal(clock.timers(), 0);
  });
});
