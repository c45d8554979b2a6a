import assert from "node:assert/strict";
import fc from "fast-check";
import { ColorSet } from "../../src/core/colors/color-set";
import { colorsFromMap, mapFromColors } from "../../src/core/protocol/color-map";
import { colorMapCommand, registerCommands } from "../../src/core/protocol/commands";
import { readRegisterWrites, sensorWrites } from "../../src/core/protocol/registers";
import { Classifier, takes } from "../../src/vision/color/classifier";
import { withColor } from "../../src/vision/color/edit";
import { findOverlaps } from "../../src/vision/color/overlap";
import { anyColors, rgbColors } from "../support/arbitraries";
import { blue, bursts, green, red } from "../support/fixtures";

describe("colors", () => {
  it("become the SM command that the firmware accepted", () => {
    const recorded = bursts("commands.jsonl").findLast(({ from }) => from === "host");
    assert.equal(`${colorMapCommand(mapFromColors([red, green, blue]))}\r`, recorded.bytes.toString());
  });

  it("come back from their map as the same levels, unless they overlap", () => {
    fc.assert(
      fc.property(rgbColors, (colors) => {
        const [overlap] = findOverlaps(colors);
        if (overlap) {
          assert.throws(() => mapFromColors(colors), { code: "INVALID_ARGUMENT" });
          assert.ok(colors.filter((color) => takes(color, ...overlap.pixel)).length >= 2);
          return;
        }
        const toLevels = (range) => range.map((value) => 16 * Math.max(1, value >> 4));
        const expected = colors.map((color) => ({
          name: color.name,
          red: toLevels(color.red),
          green: toLevels(color.green),
          blue: toLevels(color.blue),
        }));
        assert.deepEqual(colorsFromMap(mapFromColors(colors)), expected);
      }),
    );
  });

  it("are refused if they overlap, with both names and a shared pixel", () => {
    const pink = { name: "pink", red: [224, 255], green: [64, 160], blue: [48, 160] };
    assert.throws(
      () => mapFromColors([blue, red, pink]),
      /"red" and "pink" overlap: both take the pixel red 224, green 64, blue 48/,
    );
  });

  it("keep their slots when a map has unused ones before them", () => {
    const map = mapFromColors([{ ...red, slot: 3 }, green]);
    const colors = ColorSet.read(map);
    assert.deepEqual(colors.colors, [
      { ...red, name: "color3", slot: 3 },
      { ...green, name: "color4" },
    ]);
    assert.deepEqual(ColorSet.read(colors.colors).toMap(), map);
    assert.deepEqual(
      withColor(colors.colors, blue).map(({ name, slot }) => [name, slot]),
      [
        ["blue", undefined],
        ["color3", 3],
        ["color4", undefined],
      ],
    );
  });

  it("keep a map with gaps in its levels as it was given", () => {
    const map = mapFromColors([red]).with(13, 0);
    assert.deepEqual(ColorSet.read(map).toMap(), map);
  });

  const refused = {
    "nine colors": [
      Array.from({ length: 9 }, (_, index) => ({ ...red, name: `c${index}` })),
      /at most 8 colors, but there are 9/,
    ],
    "a value above 255": [
      [{ ...red, green: [0, 256] }],
      /green range of "red": its high end must be .* 0 to 255, but it is 256/,
    ],
    "a negative value": [[{ ...red, red: [-1, 5] }], /0 to 255, but it is -1/],
    "a backward range": [[{ ...red, blue: [64, 16] }], /runs backward/],
    "a missing range": [[{ name: "x", red: [0, 1] }], /green range of "x" must be \[low, high\], but it is nothing/],
    "two of one name": [[red, { ...blue, name: "red" }], /Two colors are named "red"/],
    "47 numbers": [Array(47).fill(0), /48 values.*has 47/],
    "an erased map": [Array(48).fill(255), /"color1" and "color2" overlap/],
    text: ["red", /must be a list of colors/],
  };
  for (const [what, [input, message]] of Object.entries(refused)) {
    it(`cannot be ${what}`, () => assert.throws(() => ColorSet.read(input), { code: "INVALID_ARGUMENT", message }));
  }

  it("are read or refused clearly, whatever comes", () => {
    fc.assert(
      fc.property(fc.anything(), (value) => {
        try {
          assert.ok(ColorSet.read(value).colors.length <= 8);
        } catch (error) {
          assert.equal(error.code, "INVALID_ARGUMENT");
        }
      }),
    );
  });

  it("take the same pixels through the classifier's memory as one by one", () => {
    const once = fc.sample(fc.nat(255), 3 * 10_000);
    const data = Uint8Array.from([...once, ...once]);
    const picture = { width: 20_000, height: 1, channels: 3, data };
    fc.assert(
      fc.property(anyColors, (colors) => {
        const classifier = Classifier.of(colors);
        const slots = Array.from({ length: picture.width }, (_, at) =>
          classifier.slotOf(...data.subarray(3 * at, 3 * at + 3)),
        );
        const expected = slots.map(
          (_, pixel) => 1 + colors.findIndex((color) => takes(color, ...data.subarray(3 * pixel, 3 * pixel + 3))),
        );
        assert.ok(Buffer.from(slots).equals(Buffer.from(expected)));
      }),
      { numRuns: 40 },
    );
  });

  it("may have a hue range that wraps through red", () => {
    const color = { name: "red", hue: [350, 10], saturation: [50, 100], value: [20, 100] };
    const pixels = [
      [200, 0, 20],
      [200, 20, 0],
      [200, 60, 0],
      [200, 0, 60],
      [200, 150, 150],
      [30, 0, 0],
    ];
    assert.deepEqual(
      pixels.map((pixel) => takes(color, ...pixel)),
      [true, true, false, false, false, false],
    );
  });
});

describe("registers", () => {
  it("hold the three sensor switches", () => {
    const writes = sensorWrites({ autoWhiteBalance: false, autoAdjust: true, fluorescentFilter: false });
    assert.deepEqual(registerCommands(writes), ["CR 18 40 19 1 45 3"]);
    assert.deepEqual(
      sensorWrites({ autoWhiteBalance: true, autoAdjust: false, fluorescentFilter: true }).flat(),
      [18, 44, 19, 0, 45, 7],
    );
  });

  for (const write of [
    [17, 1],
    [18, 0],
    [19, 2],
    [20, 0],
    [40, 0],
    [57, 0],
  ]) {
    it(`need force to write ${write[1]} to ${write[0]}`, () => {
      assert.throws(() => readRegisterWrites([write], false), /force: true/);
      assert.deepEqual(readRegisterWrites([write], true), [write]);
    });
  }
});
