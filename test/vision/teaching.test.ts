import assert from "node:assert/strict";
import fc from "fast-check";
import { findBlobs } from "../../src";
import { atOnce } from "../../src/base/work";
import { engineOf } from "../../src/core/camera/engines";
import { decodeColorFile, encodeColorsJson } from "../../src/core/colors/color-file";
import { takes } from "../../src/vision/color/classifier";
import { withRange } from "../../src/vision/color/edit";
import { findOverlaps } from "../../src/vision/color/overlap";
import { readColors } from "../../src/vision/color/read-colors";
import { widened } from "../../src/vision/color/widen";
import { inHueRange } from "../../src/vision/pixels/hsv";
import { blankPicture } from "../../src/vision/pixels/picture";
import { ruleOut } from "../../src/vision/teaching/rule-out";
import { teach as teachInSteps } from "../../src/vision/teaching/teach";
import { BLUE, blue, boxOf, encoder, GREEN, paint, pixelsOf, RED, red } from "../support/fixtures";
import { click, disk, GROUND, scene } from "../support/shapes";

const BOX = [40, 30, 40, 30];
const ON_BOX = { x: 55, y: 40, width: 8, height: 8 };
const lesson = (fields = {}) => ({ name: "ball", region: ON_BOX, add: false, ...fields });
const teach = (picture, wanted, colors, hueColors) =>
  atOnce(teachInSteps(picture, wanted, colors, engineOf({ hueColors })));
const found = (picture, color) => findBlobs(picture, [color]).map(boxOf);
const inLight = (picture, gains) => ({
  ...picture,
  data: picture.data.map((value, at) => Math.min(255, value * gains[at % 3])),
});

describe("teaching", () => {
  for (const [kind, allowsHue] of [
    ["a hue range", true],
    ["RGB ranges", false],
  ]) {
    for (const [name, object, ground] of [
      ["red", RED, [120, 110, 100]],
      ["green", GREEN, [240, 240, 240]],
      ["blue", BLUE, [20, 20, 20]],
      ["pink", [250, 170, 190], [128, 128, 128]],
      ["white", [245, 245, 240], [170, 170, 170]],
      ["gray", [128, 128, 130], [220, 220, 220]],
      ["black", [12, 14, 12], [90, 90, 90]],
    ]) {
      it(`learns a ${name} object as ${kind}, and finds it in dimmer light too`, () => {
        const picture = paint(
          [
            [...BOX, object],
            [100, 80, 40, 40, [230, 200, 30]],
          ],
          { ground },
        );
        const { color } = teach(picture, lesson(), [], allowsHue);
        assert.equal("hue" in color, allowsHue);
        assert.deepEqual(found(picture, color), [BOX]);
        assert.deepEqual(found(inLight(picture, [0.9, 0.9, 0.9]), color), [BOX]);
      });
    }

    it(`learns ${kind} from a loose box around the object, and finds its twin too`, () => {
      const picture = paint(
        [
          [...BOX, GREEN],
          [120, 100, 20, 20, GREEN],
        ],
        { ground: [200, 60, 50] },
      );
      const { color } = teach(picture, lesson({ region: { x: 25, y: 18, width: 72, height: 56 } }), [], allowsHue);
      assert.deepEqual(found(picture, color), [BOX, [120, 100, 20, 20]]);
    });

    it(`widens ${kind} with add, and replaces them without`, () => {
      const [before, after] = [BLUE, GREEN].map((rgb) => paint([[...BOX, rgb]], { ground: [200, 200, 200] }));
      const { colors } = teach(before, lesson(), [], allowsHue);
      const taken = (add) => {
        const { color } = teach(after, lesson({ add }), colors, allowsHue);
        return [takes(color, ...BLUE), takes(color, ...GREEN)];
      };
      assert.deepEqual(taken(false), [false, true]);
      assert.deepEqual(taken(true), [true, true]);
    });
  }

  const neighbors = paint([
    [...BOX, [235, 110, 25]],
    [100, 80, 40, 30, RED],
    [10, 100, 40, 30, [235, 200, 25]],
  ]);

  it("takes the rest of the picture as a counter-example for RGB ranges", () => {
    assert.deepEqual(found(neighbors, teach(neighbors, lesson(), [], false).color), [BOX]);
  });

  it("puts a hue color's object before those of the next colors, which go once they are ruled out", () => {
    let { colors } = teach(neighbors, lesson(), [], true);
    const [first, ...others] = findBlobs(neighbors, colors, { sort: "best" });
    assert.deepEqual([boxOf(first), others.filter(({ match }) => match > 0.9)], [BOX, []]);
    while (findBlobs(neighbors, colors).length > 1) {
      const other = findBlobs(neighbors, colors, { sort: "best" }).at(-1);
      ({ colors } = atOnce(ruleOut(neighbors, other, colors, engineOf({ hueColors: true }))));
    }
    assert.deepEqual(found(neighbors, colors[0]), [BOX]);
  });

  it("learns a hue range that wraps through red, and holds in half the light and in warm or cold light", () => {
    const picture = paint([[...BOX, [200, 30, 40]]], { ground: [150, 150, 150] });
    const { color } = teach(picture, lesson(), [], true);
    assert.ok(color.hue[0] > color.hue[1]);
    for (const gains of [
      [0.45, 0.45, 0.45],
      [1.5, 1.5, 1.5],
      [1.2, 1, 0.7],
      [0.8, 1, 1.25],
    ]) {
      assert.deepEqual(found(inLight(picture, gains), color), [BOX]);
    }
  });

  it("does not follow an object's blurred edge out into a wall of a near color", () => {
    const [ball, wall] = [
      [150, 85, 70],
      [150, 122, 92],
    ];
    const rings = Array.from({ length: 7 }, (_, step) => {
      const shade = wall.map((value, channel) => value + ((ball[channel] - value) * (step + 1)) / 7);
      return [34 + step * 2, 20 + step * 2, 50 - step * 4, 48 - step * 4, shade];
    });
    const { color } = teach(paint(rings, { ground: wall }), lesson(), [], true);
    assert.deepEqual([takes(color, ...ball), takes(color, ...wall)], [true, false]);
  });

  it("teaches the center where no region is given", () => {
    const picture = paint([
      [70, 55, 36, 34, GREEN],
      [0, 0, 60, 144, RED],
    ]);
    assert.deepEqual(found(picture, teach(picture, lesson({ region: undefined }), [], true).color), [[70, 55, 36, 34]]);
  });

  it("gives valid colors that take the spot and overlap no other, or says which color is in the way", () => {
    const pixel = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255));
    fc.assert(
      fc.property(pixel, pixel, fc.boolean(), (object, ground, allowsHue) => {
        const picture = paint([[4, 4, 8, 8, object]], { width: 24, height: 24, ground });
        const learn = () =>
          teach(picture, lesson({ region: { x: 6, y: 6, width: 3, height: 3 } }), [red, blue], allowsHue);
        if (!allowsHue && [red, blue].some((color) => takes(color, ...object)))
          return assert.throws(learn, /overlapping/);
        const { color, colors } = learn();
        assert.deepEqual(readColors(colors), colors);
        assert.deepEqual(findOverlaps(colors), []);
        assert.ok(takes(color, ...object));
      }),
      { numRuns: 60 },
    );
  });

  it("names the color that already has the spot on the firmware", () => {
    assert.throws(() => teach(paint([[...BOX, RED]]), lesson(), [red], false), {
      code: "INVALID_ARGUMENT",
      message: /"ball" cannot take that spot .* Remove or narrow "red"/,
    });
  });

  it("puts a taught color ahead of one that would hide it on the precise engine", () => {
    const picture = paint([[...BOX, RED]]);
    const { colors } = teach(picture, lesson(), [blue, red], true);
    assert.deepEqual(
      colors.map(({ name }) => name),
      ["blue", "ball", "red"],
    );
    assert.equal(findBlobs(picture, colors)[0].color, "ball");
  });

  it("refuses a region outside the picture, a transparent one, and a ninth color", () => {
    const picture = paint([[...BOX, GREEN]]);
    const eight = Array.from({ length: 8 }, (_, index) => ({ ...red, name: `c${index}` }));
    assert.throws(
      () => teach(picture, lesson({ region: { ...ON_BOX, x: 176 } }), [], true),
      /outside the picture, which is 176 × 144/,
    );
    assert.throws(() => teach(blankPicture(picture, 4), lesson(), [], true), /transparent/);
    assert.throws(() => teach(picture, lesson(), eight, true), /All 8 slots are taken/);
  });

  it("widens two hue ranges to one that holds both", () => {
    const arc = fc.tuple(fc.nat(360), fc.nat(360));
    const colorOf = (hue) => ({ name: "a", hue, saturation: [0, 100], value: [0, 100] });
    fc.assert(
      fc.property(arc, arc, fc.nat(359), (a, b, hue) => {
        return !(inHueRange(hue, a) || inHueRange(hue, b)) || inHueRange(hue, widened(colorOf(a), colorOf(b)).hue);
      }),
    );
    assert.deepEqual(widened(colorOf([340, 350]), colorOf([10, 20])).hue, [340, 20]);
  });
});

describe("a taught color", () => {
  const ORANGE = [235, 95, 25];
  const ball = () => teach(scene(disk(100, 100, 30, RED)), click("ball", 100, 100), [], true);
  const seen = (picture, colors) =>
    findBlobs(picture, colors, { sort: "best", minArea: 1 }).map(({ color, cx }) => `${color} ${Math.ceil(cx)}`);

  it("tells of its object, matches it fully, and has no warnings", () => {
    const { object, warnings, color } = ball();
    assert.deepEqual([boxOf(object), object.match, warnings], [[70, 70, 60, 60], 1, []]);
    assert.ok(color.minMatch > 0);
  });

  it("still finds its object when that recedes, is half hidden or is cut by a wire", () => {
    const { colors } = ball();
    for (const picture of [
      scene(disk(200, 60, 7, RED)),
      scene(disk(200, 100, 30, RED), [[160, 100, 80, 40, GROUND]]),
      scene(disk(200, 100, 30, RED), [[160, 104, 80, 3, GROUND]]),
    ]) {
      assert.deepEqual(seen(picture, colors), ["ball 200"]);
    }
  });

  it("puts its object before a larger thing of its color, and drops specks unless minMatch is 0", () => {
    const { color } = ball();
    const picture = scene(disk(50, 50, 25, RED), [
      [120, 200, 190, 20, RED],
      [120, 80, 12, 120, RED],
      [300, 10, 3, 3, RED],
    ]);
    assert.equal(seen(picture, [color])[0], "ball 50");
    assert.deepEqual(
      [seen(picture, [color]).includes("ball 301"), seen(picture, [{ ...color, minMatch: 0 }]).length],
      [false, 3],
    );
  });

  for (const [what, rgb] of Object.entries({ highlight: [255, 255, 255], "black patch": [15, 15, 15] })) {
    it(`is the object's, not that of a ${what} under the click`, () => {
      const { object } = teach(
        scene(disk(100, 100, 30, RED), disk(100, 100, 7, rgb)),
        click("ball", 100, 100),
        [],
        true,
      );
      assert.deepEqual(boxOf(object), [70, 70, 60, 60]);
    });
  }

  it("leaves a near color its own objects, in either order, with nothing where two colors blend", async () => {
    const YELLOW = [235, 210, 25];
    const sharpScene = scene(disk(60, 60, 25, RED), disk(160, 60, 25, ORANGE), [
      [200, 140, 40, 50, RED],
      [240, 140, 40, 50, YELLOW],
    ]);
    const picture = await pixelsOf(await encoder(sharpScene).blur(2).png().toBuffer());
    const lessons = [click("red", 60, 60), click("orange", 160, 60), click("yellow", 260, 165)];
    for (const order of [lessons, lessons.toReversed()]) {
      const colors = order.reduce((known, each) => teach(picture, each, known, true).colors, []);
      assert.deepEqual(
        findBlobs(picture, colors)
          .map(({ color }) => color)
          .sort(),
        ["orange", "red", "red", "yellow"],
      );
    }
  });

  it("warns when widening swallows another color", () => {
    const picture = scene(disk(60, 60, 25, RED), disk(160, 60, 25, GREEN));
    const colors = [click("green", 160, 60), click("red", 60, 60)].reduce(
      (known, each) => teach(picture, each, known, true).colors,
      [],
    );
    assert.match(
      teach(picture, click("green", 60, 60, { add: true }), colors, true).warnings.join(),
      /"green" now takes objects of "red"/,
    );
  });

  it("warns when it takes much of the picture, or does not find its own object", () => {
    assert.match(teach(scene(), click("wall", 100, 100), [], true).warnings.join(), /"wall" takes 100% of the picture/);
    const { object, warnings } = teach(
      paint([[60, 40, 2, 2, RED]]),
      lesson({ region: { x: 60, y: 40, width: 2, height: 2 } }),
      [],
      false,
    );
    assert.deepEqual([object, /does not find the object/.test(warnings)], [null, true]);
  });

  it("hides nothing once its range is moved, by a slider or by a flow", () => {
    const { color } = ball();
    const picture = scene([[10, 10, 200, 4, BLUE]]);
    assert.deepEqual(
      [withRange(color, "value", [5, 100]).minMatch, withRange(color, "hue", [200, 260]).look],
      [0, undefined],
    );
    assert.deepEqual(seen(picture, [{ ...color, hue: [200, 260] }]), ["ball 110"]);
  });

  it("joins and judges the firmware's boxes", () => {
    const arch = [
      [40, 30, 60, 15, RED],
      [40, 30, 20, 50, RED],
      [80, 30, 20, 50, RED],
    ];
    const { colors } = teach(paint(arch), lesson({ region: { x: 40, y: 30, width: 60, height: 50 } }), [], false);
    const boxesBy = (each) =>
      atOnce(engineOf({ hueColors: false }).analyze(paint([...arch, [8, 120, 150, 4, RED]]), each)).objects.map(boxOf);
    assert.deepEqual([boxesBy([{ ...colors[0], look: undefined }]).length, boxesBy(colors)], [3, [[40, 30, 60, 50]]]);
  });

  it("keeps its look in a color file, and names the color whose look is damaged", () => {
    const { colors } = ball();
    assert.deepEqual(decodeColorFile(encodeColorsJson(colors)).colors, colors);
    fc.assert(
      fc.property(
        fc.oneof(fc.jsonValue(), fc.record({ like: fc.array(fc.jsonValue()), unlike: fc.constant([]) })),
        (look) => {
          fc.pre(look !== null && `${JSON.stringify(look)}`.replace(/["\s]/g, "") !== "");
          assert.throws(() => readColors([{ ...colors[0], look }]), /The look of "ball"/);
        },
      ),
    );
  });
});
