// Tries each bound of docs/performance.md at its edge, in a Node-RED with the heap limit that its Raspberry Pi script sets.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import sharp from "sharp";
import { atOnce } from "../../src/base/work";
import { encodePacket } from "../../src/core/protocol/messages";
import { PRECISE_ENGINE } from "../../src/vision/analysis/precise-engine";
import { teach } from "../../src/vision/teaching/teach";
import { blankBmp, jpeg, paint, png, RED, red } from "../support/fixtures";
import { listen, useCleanup, useFolder } from "../support/machine";
import { startNodeRed, WITH_PROBES } from "../support/node-red";
import { recordingOf } from "../support/recordings";
import { eventually } from "../support/waiting";

const MB = 1024 * 1024;
const MOST_MEGABYTES = 400;
const LONGEST_STALL_MS = 200;

const flat = (width, height, channels = 3) =>
  sharp({ create: { width, height, channels, background: "#e02020" }, limitInputPixels: false });
const padded = (file, length) => Buffer.concat([file], length);
const repeated = (bytes, length) => Buffer.alloc(length - (length % bytes.length), bytes);
const noise = (width, height) => ({ width, height, channels: 3, data: randomBytes(3 * width * height) });

/** 256 specks in one corner, each within reach of all the others. */
const crowd = (shift) =>
  paint(
    Array.from({ length: 256 }, (_, at) => [shift + 6 * (at % 16), 6 * (at >> 4), 4, 4, RED]),
    { width: 640, height: 480 },
  );

describe("Node-RED, at the edge of each bound", function () {
  this.timeout(180_000);
  const cleanUp = useCleanup();
  const file = useFolder();
  const place = { z: "tab", x: 0, y: 0 };
  const inject = (id, to) => ({ id, name: id, type: "inject", repeat: "", props: [], ...place, wires: [[to]] });
  const code = (id, func, to) => ({
    id,
    type: "function",
    func,
    outputs: to ? 1 : 0,
    ...place,
    wires: to ? [[to]] : [],
  });
  const ours = (type, settings) => ({
    id: type,
    type: `avrcam-${type}`,
    camera: "camera",
    ...place,
    wires: [["done"]],
    ...settings,
  });

  async function start(camera, nodes) {
    const server = await startNodeRed(WITH_PROBES, { flags: ["--max-old-space-size=256"] });
    cleanUp(() => server.stop());
    await server.deploy([
      { id: "tab", type: "tab" },
      { id: "camera", type: "avrcam-config", engine: "precise", colors: [red], ...camera },
      { id: "meter", type: "stall-meter", ...place, wires: [] },
      { id: "catch", type: "catch", ...place, wires: [["done"]] },
      inject("measure", "meter"),
      code("done", 'node.log("outcome " + (msg.error?.code ?? "done"));'),
      ...nodes,
    ]);
    const outcomes = () => [...server.log().matchAll(/outcome (\w+)/g)].map(([, outcome]) => outcome);
    return Object.assign(server, { outcomes });
  }

  async function assertUnharmed(server, mostMegabytes = MOST_MEGABYTES) {
    await server.press("measure");
    const [, stall, peak] = await eventually(() => /stall (\d+) peak (\d+)/.exec(server.log()));
    console.log(`      ${peak} MB, ${stall} ms`);
    assert.ok(peak <= mostMegabytes && stall <= LONGEST_STALL_MS, `${peak} MB, ${stall} ms`);
  }

  /** Reads the file in a flow, and sends `as` of it to one of our nodes, `times` at once. */
  function sends(what, make, { expect, to = "virtual", settings, as = "bytes", times = 1, most, camera, snapshot }) {
    it(what, async () => {
      writeFileSync(file("payload"), await make());
      const server = await start(camera, [
        inject("go", "send"),
        { id: "send", type: "file-sender", file: file("payload"), as, times, ...place, wires: [[to]] },
        ours(to, settings),
        ...(to === "track" ? [] : [ours("track", { wires: [] })]),
        ...(snapshot
          ? [
              inject("shoot", "flood"),
              code("flood", "return [Array.from({ length: 33 }, () => ({}))];", "snapshot"),
              ours("snapshot", snapshot),
            ]
          : []),
      ]);
      await server.press("go");
      await eventually(() => expect.test(server.outcomes().join()), 60_000).catch(() =>
        assert.fail(server.log().slice(-2000)),
      );
      if (snapshot) {
        await server.press("shoot");
        await eventually(() => server.outcomes().length === 34, 150_000);
        assert.deepEqual(
          server
            .outcomes()
            .filter((outcome) => outcome !== "QUEUE_FULL")
            .slice(1, 33),
          Array(32).fill(snapshot.expect),
        );
      }
      await assertUnharmed(server, most);
    });
  }

  const [DONE, REFUSED] = [{ expect: /^done$/ }, { expect: /^TOO_LARGE$/ }];
  const progressive = (width, height) => () => flat(width, height).jpeg({ progressive: true }).toBuffer();
  sends("reads a JPEG of 120 megapixels", () => flat(12_000, 10_000).jpeg({ optimiseCoding: false }).toBuffer(), {
    ...DONE,
    most: 300,
  });
  sends("reads a progressive JPEG of 50 megapixels", progressive(8160, 6120), DONE);
  sends("refuses a progressive JPEG of 119 megapixels", progressive(11_900, 10_000), { ...REFUSED, most: 300 });
  sends("reads a PNG of 120 megapixels", () => flat(12_000, 10_000, 4).png({ compressionLevel: 1 }).toBuffer(), DONE);
  sends(
    "reads the largest interlaced PNG",
    () => flat(7000, 6800).png({ progressive: true, compressionLevel: 3 }).toBuffer(),
    DONE,
  );
  sends("reads the largest lossless WebP", () => flat(4400, 4000).webp({ lossless: true, effort: 0 }).toBuffer(), DONE);
  sends("reads the largest GIF", () => flat(4200, 3800).gif({ effort: 1, colours: 2, dither: 0 }).toBuffer(), DONE);
  sends("reads the largest BMP", () => blankBmp(3200, 2800), DONE);
  sends("refuses a tall PNG that would not shrink", () => flat(640, 65_000).png().toBuffer(), REFUSED);
  sends("reads a file of 64 MB", async () => padded(await jpeg(paint([])), 64 * MB), DONE);
  sends("reads 64 MB of base64", async () => padded(await jpeg(paint([])), 48 * MB).toString("base64"), DONE);
  sends("scans 64 MB of raw noise at its own size", () => noise(5460, 4096).data, {
    ...DONE,
    as: "{ width: 5460, height: 4096, data: bytes }",
    settings: { maxWidth: 0 },
  });
  const sweet = paint([[300, 200, 16, 16, RED]], { width: 640, height: 480 });
  const lesson = { name: "sweet", region: { x: 300, y: 200, width: 16, height: 16 } };
  const taught = { colors: atOnce(teach(sweet, lesson, [], PRECISE_ENGINE)).colors };
  for (const [what, make] of [
    ["noise", () => noise(5460, 4096).data],
    ["one color", () => repeated(Buffer.from(RED), 3 * 5460 * 4096)],
  ]) {
    sends(`looks for a taught color in 64 MB of ${what}`, make, {
      ...DONE,
      as: "{ width: 5460, height: 4096, data: bytes }",
      settings: { maxWidth: 0 },
      camera: taught,
    });
  }
  sends(
    "reads a Buffer of 16 MB as JSON text",
    async () => JSON.stringify(padded(await jpeg(paint([])), 16 * MB)),
    DONE,
  );
  sends(
    "reads 1 MB of raw pixels as JSON text",
    () => JSON.stringify({ width: 410, height: 410, data: Array(3 * 410 * 410).fill(0) }),
    DONE,
  );
  sends("refuses 1 MB of JSON objects", () => `{"bitmap":[${"{},".repeat(3.4e5)}{}]}`, { expect: /^BAD_PICTURE$/ });
  sends("drops what is beyond the backlog's bytes", () => noise(640, 480).data, {
    expect: /^(done,){30}/,
    as: "{ width: 640, height: 480, data: bytes }",
    times: 150,
    settings: { backlog: 1000 },
  });
  sends("splits 64 MB of markers", () => Buffer.concat([Buffer.of(0xff, 0xd8), Buffer.alloc(64 * MB - 2, 0xff)]), {
    expect: /TOO_LARGE|QUEUE_FULL/,
    times: 2,
    settings: { mjpeg: true },
  });
  sends("splits 8 MB of tiny JPEGs", async () => repeated(await jpeg(paint([], { width: 8, height: 8 })), 8 * MB), {
    expect: /^(done,){20}/,
    settings: { mjpeg: true },
  });
  sends("follows a crowd of 256", () => Buffer.concat([0, 3, 300, 0].map((shift) => crowd(shift).data)), {
    expect: /^(done,){3}done$/,
    times: 4,
    as: "{ width: 640, height: 480, data: bytes.subarray(index * 921600, (index + 1) * 921600) }",
  });
  sends("takes 32 large snapshots", () => png(crowd(0)), {
    ...DONE,
    snapshot: { scale: 6.7, overlay: true, view: "mask", format: "raw", expect: "done" },
  });
  sends("refuses snapshots that are too large", () => png(crowd(0)), {
    ...DONE,
    snapshot: { scale: 16, expect: "TOO_LARGE" },
  });

  const inAnyOrder = (sorted) => ({ test: (outcomes) => sorted.test(outcomes.split(",").sort().join()) });
  const command = (name, expect, more) => ({ to: "command", settings: { command: name }, expect, ...more });
  sends("refuses a color file of 1 MB of brackets", () => "[".repeat(MB), command("setColors", /^BAD_FILE$/));
  sends(
    "refuses a color file of 1 MB of numbers",
    () => `[${"0,".repeat(MB / 2 - 1)}`,
    command("setColors", /^BAD_FILE$/),
  );
  sends("refuses a lesson of 1 MB of brackets", () => "[".repeat(MB), command("teach", /^INVALID_ARGUMENT$/));
  sends("teaches 16 colors in turn", () => "ball", command("teach", /^QUEUE_FULL(,done){16}$/, { times: 17 }));
  sends(
    "runs 64 commands in turn",
    () => "",
    // 64 wait. An idle camera has taken one more by then, and one that is still connecting has not.
    command("ping", inAnyOrder(/^((QUEUE_FULL,){6}|(QUEUE_FULL,){5}done,)(done,){63}done$/), {
      times: 70,
      camera: { engine: "firmware" },
    }),
  );
  sends("refuses a filter of 20 MB of names", () => "a,".repeat(10 * MB), {
    to: "track",
    as: "{ colors: String(bytes) }",
    expect: /INVALID_ARGUMENT/,
  });

  it("takes a flood of packets and noise, while it records and logs them", async () => {
    const packet = encodePacket([{ slot: 1, corners: [20, 20, 40, 40] }]);
    const bridge = createServer((socket) => Object.assign(bridge, { socket: socket.on("error", () => {}) }));
    cleanUp(() => bridge.close());
    const camera = { connection: "tcp", host: "127.0.0.1", port: await listen(bridge), passive: true };
    const server = await start(camera, [ours("track", { wires: [] })]);
    const live = () => server.json("avrcam/cameras/camera/live?log=0");
    await eventually(async () => (await live()).status.state === "listening");
    await server.json("avrcam/cameras/camera/command", { body: { command: "startRecording" } });
    bridge.socket.write(Buffer.concat([Buffer.alloc(MB, 0x0b), repeated(packet, MB / 2)]));
    await eventually(async () => (await live()).status.frames >= MB / 16, 120_000);
    await assertUnharmed(server);
  });

  it("replays a line of 1 MB and a long recording at top speed", async () => {
    writeFileSync(file("long.jsonl"), recordingOf(50_000, 0).replace("\n", `\n${" ".repeat(MB - 300)}`));
    const server = await start({ connection: "replay", recording: file("long.jsonl"), speed: 1000 }, [
      ours("track", { wires: [] }),
    ]);
    await eventually(async () => (await server.json("avrcam/cameras/camera/live")).status.frames > 50_000, 120_000);
    await assertUnharmed(server);
  });

  it("imports a recording of 256 MB, and refuses a longer one", async () => {
    const server = await start({}, []);
    const [header, frame] = recordingOf(1, 0).split("\n");
    const body = Buffer.concat([
      Buffer.from(`${header}\n`),
      repeated(Buffer.from(`${frame.padEnd(20_000)}\n`), 256 * MB - 200),
    ]);
    assert.equal((await server.request("avrcam/recordings/edge/file", { body })).status, 200);
    const over = await server
      .request("avrcam/recordings/over/file", { body: padded(body, 256 * MB + 1) })
      .catch(() => ({ status: 413 }));
    assert.equal(over.status, 413);
    await assertUnharmed(server);
  });
});
