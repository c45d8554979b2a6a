import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { openCamera } from "../src";
import { connectionTo } from "../src/settings";
import { eventually } from "./support/waiting";

const { AVRCAM_PORT, AVRCAM_WRITE_COLORS } = process.env;
const EVERY_PIXEL = { name: "everything", red: [0, 255], green: [0, 255], blue: [0, 255] };

describe(`the camera on ${AVRCAM_PORT ?? "AVRCAM_PORT"}`, function () {
  this.timeout(40_000);
  this.slow(20_000);
  let camera;
  const tell = (news) => console.log(`      ${news}`);

  before(async () => {
    assert.ok(AVRCAM_PORT, "Name the camera, as in AVRCAM_PORT=/dev/ttyUSB0 or AVRCAM_PORT=host:port.");
    // With no colors, the stored map is left alone.
    camera = openCamera(connectionTo(AVRCAM_PORT));
    await eventually(() => camera.status().state === "ready").catch(() => assert.fail(camera.status().problem));
  });
  after(() => camera?.close());

  it("tells its version", async () => {
    const version = await camera.version();
    tell(version);
    assert.match(version, /^(AVR|NXT)/);
  });

  it("answers ten pings at the first try", async () => {
    const { retries } = camera.status();
    for (let count = 0; count < 10; count++) await camera.ping();
    assert.equal(camera.status().retries, retries);
  });

  it("tracks for 3 seconds with no garbled byte", async () => {
    const before = camera.status();
    await camera.startTracking();
    await sleep(3000);
    const { state, framesPerSecond, objectsInView, discardedBytes } = camera.status();
    tell(`${objectsInView} in view, at ${framesPerSecond} frames a second. With none in view, there are no frames.`);
    assert.deepEqual([state, discardedBytes], ["tracking", before.discardedBytes]);
  });

  it("takes a whole snapshot, and tracks again", async () => {
    const { picture } = await camera.snapshot();
    assert.ok(
      picture.data.every((value) => value >= 16),
      "Part of the picture is missing.",
    );
    assert.equal(camera.status().state, "tracking");
  });

  it("takes a color map while it tracks (only with AVRCAM_WRITE_COLORS=1, since it replaces the stored one)", async function () {
    if (AVRCAM_WRITE_COLORS !== "1") this.skip();
    await camera.setColors([]);
    await eventually(() => camera.status().objectsInView === 0);
    await camera.setColors([EVERY_PIXEL]);
    await eventually(() => camera.status().objectsInView > 0);
  });
});
