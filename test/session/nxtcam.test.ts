import assert from "node:assert/strict";
import { FaithfulDevice } from "../../src/virtual-cam/device/faithful-device";
import { Cable } from "../support/cable";
import { makeDevice } from "../support/devices";
import { blue, boxOf } from "../support/fixtures";
import { useSession } from "../support/session";

/** An NXTCam as its open-source clients describe it. It stops tracking without a word. */
class NxtCam extends FaithfulDevice {
  versionLine = "NXTCam V3.0";
  tracksLines = false;

  constructor(supply) {
    super(supply);
    this.operations.set("GV", () => this.say(this.versionLine));
    for (const opcode of ["TO", "TL"])
      this.operations.set(opcode, () => Object.assign(this, { tracksLines: opcode === "TL" }));
  }

  execute(command) {
    if (command.opcode === "DT") this.stopTracking();
    else super.execute(command);
  }

  reportObjects(picture) {
    if (this.tracksLines) this.onOutput(Buffer.of(0x0a, 1, 0, 107, 140, 27, 10, 0xff));
    else super.reportObjects(picture);
  }
}

describe("a session with an NXTCam", () => {
  const session = useSession();
  const { clock } = session;
  const plugIn = (fields) => Object.assign(session, { cable: new Cable(Object.assign(makeDevice(NxtCam), fields)) });

  for (const versionLine of ["NXTCam V3.0", "AVRcam v1.4 NXT"]) {
    it(`that says "${versionLine}" takes silence after DT for success`, async () => {
      plugIn({ versionLine });
      const camera = await session.track();
      await clock.settle(camera.setColors([blue]));
      assert.deepEqual([camera.status().version, session.cable.opcodes], [versionLine, ["DT", "GV", "SM", "ET"]]);
    });
  }

  it("gives a line's two ends, also after a power cycle, until it is set back to objects", async () => {
    plugIn();
    const camera = await session.track();
    await clock.settle(camera.setTrackingMode("lines"));
    Object.assign(session.cable.device, { tracksLines: false }).powerCycle();
    await clock.pass(12_000);
    const [object] = camera.seen.frames.at(-1).objects;
    assert.deepEqual([object.line, boxOf(object)], [{ x1: 100, y1: 140, x2: 20, y2: 10 }, [20, 10, 81, 131]]);
    await clock.settle(camera.setTrackingMode("objects"));
    await session.untilSeeing();
    assert.equal(camera.seen.frames.at(-1).objects[0].line, undefined);
  });

  for (const [mode, hasLines] of [
    [undefined, false],
    ["objects", false],
    ["lines", true],
  ]) {
    it(`that was left in the other mode is set to ${mode ?? "objects, unasked,"} on connecting`, async () => {
      plugIn({ tracksLines: !hasLines });
      const camera = await session.track({ mode });
      assert.equal("line" in camera.seen.frames.at(-1).objects[0], hasLines);
    });
  }

  it("is not needed for the mode objects: an AVRcam refuses it, and tracks", async () => {
    assert.equal((await session.track({ mode: "objects" })).status().problem, null);
  });

  it("is needed for line mode: an AVRcam refuses it, and tracks on", async () => {
    const camera = await session.track();
    await assert.rejects(clock.settle(camera.setTrackingMode("lines")), { code: "UNSUPPORTED", message: /NXTCam/ });
    await session.untilSeeing(1000);
  });
});
