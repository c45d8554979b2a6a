import assert from "node:assert/strict";
import { objectsOfPacket } from "../../src/core/camera/packet-objects";
import { ColorSet } from "../../src/core/colors/color-set";
import { findFirmwareObjects } from "../../src/core/protocol/firmware-engine";
import { encodePacket } from "../../src/core/protocol/messages";
import { boxOf, fixture, pixelsOf, red } from "../support/fixtures";

const expected = JSON.parse(fixture("firmware", "scenes", "expected.json"));

describe("the firmware engine", () => {
  it("is held to 40 recorded scenes", () => assert.equal(expected.scenes.length, 40));

  for (const { picture, packet, colorMap = expected.colorMap } of expected.scenes) {
    it(`gives firmware 1.4's packet for ${picture}`, async () => {
      const objects = findFirmwareObjects(await pixelsOf(fixture("firmware", "scenes", picture)), colorMap);
      assert.equal(objects.length > 0 ? encodePacket(objects).toString("hex") : "", packet);
    });
  }
});

describe("a packet's objects", () => {
  const read = (corners, lag, slot = 1) => objectsOfPacket([{ slot, corners }], ColorSet.read([red]), lag)[0];

  it("have the lag taken off", () => {
    const raw = [47, 30, 86, 59];
    assert.deepEqual(read(raw, 7), {
      color: "red",
      slot: 1,
      x: 40,
      y: 30,
      width: 40,
      height: 30,
      cx: 59.5,
      cy: 44.5,
      area: 1200,
      raw,
    });
  });

  it("stay on an edge", () => assert.deepEqual(boxOf(read([11, 0, 176, 143], 7)), [0, 0, 176, 144]));
  it("are as sent with a lag of 0", () => assert.deepEqual(boxOf(read([11, 30, 86, 59], 0)), [11, 30, 76, 30]));
  it("are named for their slot if it has no color", () => assert.equal(read([20, 0, 30, 9], 7, 5).color, "color5"));
});
