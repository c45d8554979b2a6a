import assert from "node:assert/strict";
import fc from "fast-check";
import { gapBetween } from "../../src/base/geometry";
import { atOnce } from "../../src/base/work";
import { widthOfText } from "../../src/core/overlay/font";
import { layOut } from "../../src/core/overlay/layout";
import { paintCaption, paintOverlay } from "../../src/core/overlay/painter";
import { blankPicture } from "../../src/vision/pixels/picture";
import { pixelAt, red } from "../support/fixtures";

const SIZE = { width: 640, height: 360 };
const side = fc.integer({ min: 1, max: 120 });
const object = fc.record({
  x: fc.nat(639),
  y: fc.nat(359),
  width: side,
  height: side,
  color: fc.string({ unit: "binary", minLength: 1 }),
});
const overlayOf = (objects, zones = []) => ({
  colors: [red],
  zones,
  frame: {
    ...SIZE,
    objects: objects.map((each, index) => ({ ...each, slot: 1, area: each.width * each.height, id: index + 1 })),
  },
});

describe("the overlay", () => {
  it("keeps labels off each other and within the picture, whatever their text", () => {
    const zone = {
      shape: "line",
      label: "belt: 3 forward",
      points: [
        [0.5, 0],
        [0.5, 1],
      ],
    };
    const check = (objects) => {
      const { labels } = layOut(overlayOf(objects, [zone]), SIZE, widthOfText);
      assert.equal(labels[0].text, zone.label);
      for (const label of labels) {
        assert.ok(label.x >= 0 && label.y >= 0 && label.x + label.width <= 640 && label.y + label.height <= 360);
        assert.ok(labels.every((other) => other === label || gapBetween(other, label) >= 0));
      }
      atOnce(paintOverlay(blankPicture(SIZE), overlayOf(objects, [zone])));
    };
    fc.assert(fc.property(fc.array(object, { maxLength: 30 }), check), { numRuns: 30 });
  });

  it("draws a box in its color, between a white and a black line", () => {
    const picture = blankPicture(SIZE);
    picture.data.fill(128);
    atOnce(paintOverlay(picture, overlayOf([{ x: 100, y: 100, width: 40, height: 40, color: "red" }])));
    assert.deepEqual(
      [96, 97, 98, 99, 100, 101].map((x) => pixelAt(picture, x, 120)[0]),
      [128, 0, 208, 208, 255, 128],
    );
  });

  it("writes each character of ASCII in a way of its own, and none as the box of an unknown one", () => {
    const letters = [...Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index)), "猫"];
    const looks = letters.map((letter) => {
      const picture = blankPicture({ width: 40, height: 30 });
      paintCaption(picture, letter);
      return picture.data.join();
    });
    assert.equal(new Set(looks).size, letters.length);
  });
});
