import assert from "node:assert/strict";
import { blue, boxOf, chunked, jpeg, paint, pixelAt, pixelsOf, png, RED, red, twoBoxes } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { freePort } from "../support/machine";
import { eventually } from "../support/waiting";

const FIRMWARE = { colors: [red, blue] };
const PRECISE = { ...FIRMWARE, engine: "precise" };
const boxAt = (x, size = {}) => paint([[x, 30, 40, 30, RED]], size);

describe("avrcam-virtual", () => {
  const flows = useFlows();

  for (const camera of [FIRMWARE, PRECISE]) {
    describe(`on the ${camera.engine ?? "firmware"} engine`, () => {
      it("sends the frame with the picture, and shows both to track and snapshot nodes", async () => {
        const { virtual, track, snapshot } = await flows.load(camera, { virtual: {}, track: {}, snapshot: {} });
        const file = await png(twoBoxes());
        const msg = await virtual.ask({ payload: file, topic: "kept" });
        const expected = [
          [100, 80, 40, 40],
          [40, 30, 40, 30],
        ];
        assert.deepEqual([msg.payload.objects.map(boxOf).sort(), msg.image, msg.topic], [expected, file, "kept"]);
        assert.deepEqual((await eventually(() => track.output[0])).payload.objects.map(boxOf), expected);
        assert.deepEqual(pixelAt(await pixelsOf((await snapshot.ask({})).payload), 60, 45), RED);
      });

      it("leaves no stale object in view, and still gives the last picture", async () => {
        const { virtual, track, snapshot } = await flows.load(camera, {
          virtual: { staleAfter: 300 },
          track: {},
          snapshot: {},
        });
        await virtual.ask({ payload: twoBoxes() });
        await eventually(() => track.output.at(-1)?.payload.objects.length === 0);
        assert.equal((await snapshot.ask({})).width, 176);
      });

      it("plays the built-in scene", async () => {
        const { virtual } = await flows.load({ engine: camera.engine }, { virtual: { source: "scene" } });
        const { payload } = await eventually(() => virtual.output[0]);
        assert.deepEqual(payload.objects.map(({ color }) => color).sort(), ["blue", "green", "red"]);
      });
    });
  }

  it("fits a picture to 176 × 144 without cropping, on the firmware engine", async () => {
    const { virtual } = await flows.load(FIRMWARE, { virtual: {} });
    const { payload } = await virtual.ask({
      payload: await png(paint([[0, 0, 704, 288, RED]], { width: 704, height: 288 })),
    });
    assert.deepEqual([payload.width, payload.height, payload.objects.map(boxOf)], [176, 144, [[0, 36, 176, 72]]]);
  });

  it("reports each picture once, at the size used, on the precise engine", async () => {
    const nodes = { virtual: { staleAfter: 0 }, full: { type: "virtual", maxWidth: 0, staleAfter: 0 }, track: {} };
    const { virtual, full, track } = await flows.load(PRECISE, nodes);
    const file = await png(boxAt(1000, { width: 1280, height: 720 }));
    await virtual.ask({ payload: file });
    await full.ask({ payload: file });
    // Any repeat of the first two would come before this one.
    await virtual.ask({ payload: boxAt(8) });
    await eventually(() => track.output.at(-1)?.payload.width === 176);
    assert.deepEqual(
      track.output.map(({ payload }) => [payload.width, payload.objects[0].x]),
      [
        [640, 500],
        [1280, 1000],
        [176, 8],
      ],
    );
  });

  it("keeps order, and drops and counts the oldest beyond its backlog", async () => {
    const { virtual, command } = await flows.load(PRECISE, { virtual: { backlog: 2 }, command: {} });
    const files = await Promise.all([0, 10, 20, 30, 40, 50].map((x) => png(boxAt(x))));
    for (const payload of files) virtual.send({ payload });
    await eventually(() => virtual.output.length === 3);
    assert.deepEqual(
      virtual.output.map(({ payload }) => payload.objects[0].x),
      [0, 40, 50],
    );
    assert.equal((await command.ask({ payload: "status" })).payload.droppedPictures, 3);
  });

  it("takes an MJPEG stream in chunks", async () => {
    const { virtual } = await flows.load(PRECISE, { virtual: { mjpeg: true } });
    const stream = Buffer.concat(await Promise.all([8, 48, 96].map((x) => jpeg(boxAt(x)))));
    for (const payload of chunked(stream, [101])) virtual.send({ payload });
    await eventually(() => virtual.output.length === 3);
    assert.deepEqual(
      virtual.output.map(({ payload }) => payload.objects[0].x),
      [8, 48, 96],
    );
  });

  it("fails a payload that is no picture, and goes on", async () => {
    const { virtual } = await flows.load(FIRMWARE, { virtual: {} });
    const { error, payload } = await virtual.ask({ payload: "hello" });
    assert.deepEqual([error.code, payload], ["BAD_PICTURE", "hello"]);
    assert.equal((await virtual.ask({ payload: twoBoxes() })).payload.objects.length, 2);
  });

  it("warns of a second source on its camera, and names both", async () => {
    const { second, track } = await flows.load(PRECISE, {
      virtual: { name: "first" },
      second: { type: "virtual" },
      track: {},
    });
    await second.ask({ payload: twoBoxes() });
    assert.match(second.warnings()[0], /"first" and "the messages source" show pictures to the same camera/);
    await eventually(() => track.statuses().at(-1) === "twoSources");
  });

  it("says that a real camera cannot be shown pictures", async () => {
    const { virtual } = await flows.load(
      { connection: "tcp", host: "127.0.0.1", port: await freePort() },
      { virtual: {} },
    );
    assert.equal((await virtual.ask({ payload: twoBoxes() })).error.code, "UNSUPPORTED");
  });
});
