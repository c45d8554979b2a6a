import assert from "node:assert/strict";
import fc from "fast-check";
import { mapFromColors } from "../../src/core/protocol/color-map";
import { Cable, cameraOn } from "../support/cable";
import { installClock } from "../support/clock";
import { blue, green, paint, red, twoBoxes } from "../support/fixtures";

const CODES = ["NOT_CONNECTED", "NCK", "TIMEOUT", "BAD_PICTURE", "UNSUPPORTED"];
const SCENES = [twoBoxes(), paint([])];

const COMMANDS = {
  ping: (camera) => camera.ping(),
  version: (camera) => camera.version(),
  snapshot: (camera) => camera.snapshot(),
  someColors: (camera) => camera.setColors([blue, red]),
  otherColors: (camera) => camera.setColors([green, red]),
  sensor: (camera) => camera.setSensor({ autoWhiteBalance: true, fluorescentFilter: true }),
  registers: (camera) => camera.setRegisters(Array.from({ length: 9 }, (_, register) => [register, 100])),
  lines: (camera) => camera.setTrackingMode("lines"),
  unknown: (camera) => camera.raw("XX"),
  stop: (camera) => camera.stopTracking(),
  start: (camera) => camera.startTracking(),
  disconnect: (camera) => camera.disconnect(),
  connect: (camera) => camera.connect(),
};

const later = (ms, action) => setTimeout(action, ms);

// Faults leave the host enough to go on. One that hides a whole dump from it leaves no way to be safe.
const FAULTS = {
  unplug: (cable, size) => {
    cable.unplug();
    later(size * 30, () => Object.assign(cable, { isPlugged: true }));
  },
  powerCycle: (cable) => cable.device.powerCycle(),
  loseBytes: (cable, size) =>
    cable.spoil(
      () => true,
      (bytes) => bytes.subarray(1 + (size % bytes.length)),
      1 + (size % 3),
    ),
  flipBit: (cable, size) =>
    cable.spoil(
      () => true,
      (bytes) => bytes.with(size % bytes.length, bytes[size % bytes.length] ^ (1 << (size % 8))),
    ),
  addBytes: (cable, size) => cable.deliver(Buffer.of(size, 0x0a, size % 9, 0x41)),
  loseCommand: (cable) => {
    const { length } = cable.sent;
    cable.toCamera = (bytes) => (cable.sent.length === length + 1 ? undefined : bytes);
  },
  changeScene: (cable, size) => cable.device.sees(SCENES[size % 2]),
};

const steps = fc.array(
  fc.record({
    action: fc.constantFrom(...Object.keys(COMMANDS), ...Object.keys(FAULTS), "redeploy"),
    size: fc.nat(255),
    wait: fc.oneof(fc.nat(300), fc.nat(6000)),
  }),
  { maxLength: 25, size: "max" },
);

async function run(script, clock) {
  const cable = new Cable();
  const deploy = () => {
    const deployed = cameraOn(cable);
    deployed.holdTracking();
    return deployed;
  };
  let camera = deploy();
  const outcomes = [];
  const follow = (promise) => {
    const outcome = [];
    outcomes.push(outcome);
    promise.then(
      () => outcome.push("done"),
      (error) => outcome.push(CODES.includes(error.code) ? "failed" : error),
    );
    return outcome;
  };
  const close = async () => {
    const closing = follow(camera.close());
    for (let waited = 0; closing.length === 0 && waited < 2100; waited += 10) await clock.tickAsync(10);
    assert.deepEqual([closing, cable.events], [["done"], undefined], "closing frees the link");
  };

  for (const { action, size, wait } of script) {
    if (action in COMMANDS) follow(COMMANDS[action](camera));
    else if (action in FAULTS) FAULTS[action](cable, size);
    else {
      await close();
      camera = deploy();
    }
    await clock.tickAsync(wait);
  }

  // With the faults over, it must come back by itself.
  Object.assign(cable, { toHost: (bytes) => bytes, toCamera: (bytes) => bytes });
  cable.device.sees(SCENES[0]);
  follow(camera.connect());
  follow(camera.startTracking());
  const isWell = () => outcomes.every((outcome) => outcome.length > 0) && camera.status().objectsInView > 0;
  await clock.tickAsync(12_000);
  for (let seconds = 0; !isWell() && seconds < 200; seconds++) await clock.tickAsync(1000);
  assert.ok(isWell(), "every command has settled, and it tracks");
  assert.deepEqual(cable.device.colorMap, mapFromColors(camera.colors));

  await close();
  cable.device.powerOff();
  assert.deepEqual(
    outcomes.filter((outcome) => !/^(done|failed)$/.test(outcome.join())),
    [],
  );
  assert.deepEqual([[...cable.device.hazards], clock.countTimers()], [[], 0]);
}

describe("a session under random commands, faults and closes", () => {
  it("settles every command once, meets no hazard, recovers, and leaves no timer or link", async function () {
    this.timeout(0);
    await fc.assert(
      fc.asyncProperty(steps, async (script) => {
        const clock = installClock();
        await run(script, clock).finally(() => clock.uninstall());
      }),
    );
  });
});
