import assert from "node:assert/strict";
import fc from "fast-check";
import { findBlobs } from "../../src";
import { overlapOf } from "../../src/base/geometry";
import { atOnce } from "../../src/base/work";
import { engineOf } from "../../src/core/camera/engines";
import { decodeColorFile } from "../../src/core/colors/color-file";
import { takes } from "../../src/vision/color/classifier";
import { readColors } from "../../src/vision/color/read-colors";
import { rgbOf } from "../../src/vision/pixels/hsv";
import { classify } from "../../src/vision/scanner/classify";
import { ruleOut } from "../../src/vision/teaching/rule-out";
import { teach as teachInSteps } from "../../src/vision/teaching/teach";
import { lightAround, nameForClick } from "../../src/workbench/editor/colors/naming";
import { BLUE, boxOf, encoder, fixture, GREEN, paint, pixelsOf, RED } from "../support/fixtures";
import { click, disk, GROUND, scene, sceneOn } from "../support/shapes";

const CLOTH = [10, 165, 12];
const WHITE = [250, 250, 250];

const teach = (picture, lesson, colors = [], hueColors = true) =>
  atOnce(teachInSteps(picture, lesson, colors, engineOf({ hueColors })));
const correct = (picture, x, y, colors, hueColors = true) =>
  teach(picture, click("ball", x, y, { add: true }), colors, hueColors);
const exclude = (picture, x, y, colors, hueColors = true) =>
  atOnce(ruleOut(picture, click("", x, y).region, colors, engineOf({ hueColors }))).colors;
const boxesIn = (picture, colors) => findBlobs(picture, colors, { sort: "best" }).map(boxOf);
const filmed = async (picture) => pixelsOf(await encoder(picture).blur(0.8).jpeg({ quality: 85 }).toBuffer());

function assertOn(object, [x, y, width, height]) {
  assert.ok(object && overlapOf(object, { x, y, width, height }) > 0.6, JSON.stringify(object));
}

describe("a click", () => {
  const table = (ball, x = 100) =>
    filmed(sceneOn([90, 10, 10], [[30, 20, 260, 200, CLOTH]], disk(x, 100, 5, ball), disk(x, 98, 1, WHITE)));

  for (const [name, ball] of Object.entries({ red: [170, 15, 15], blue: [20, 90, 200], white: [240, 240, 215] })) {
    it(`learns a small ${name} ball and not the cloth, as its true box does`, async () => {
      const picture = await table(ball);
      for (const more of [{}, { region: { x: 95, y: 95, width: 10, height: 10 } }]) {
        const { colors } = teach(picture, click("ball", 100, 100, more));
        assertOn(findBlobs(await table(ball, 201), colors)[0], [196, 95, 10, 10]);
      }
    });
  }

  it("learns a pale block and not the bolt in its middle, or the mat around it", () => {
    const picture = sceneOn([17, 85, 60], [[100, 80, 50, 50, [190, 230, 175]]], disk(125, 105, 5, [120, 120, 118]));
    for (const more of [{}, { region: { x: 85, y: 65, width: 80, height: 80 } }])
      assertOn(teach(picture, click("block", 125, 105, more)).object, [100, 80, 50, 50]);
  });

  it("learns a bright patch and not the dark plate of its hue that it is on", () => {
    const picture = sceneOn([5, 30, 45], [[88, 88, 24, 24, [20, 75, 30]]], disk(100, 100, 4, [20, 235, 95]));
    assertOn(teach(picture, click("patch", 100, 100)).object, [96, 96, 8, 8]);
  });

  it("learns the object free of a thin thing that touches it", () => {
    const picture = scene(disk(100, 100, 25, [200, 30, 30]), [[124, 99, 190, 2, [150, 70, 45]]]);
    assert.deepEqual(boxesIn(picture, teach(picture, click("ball", 100, 100)).colors), [[75, 75, 50, 50]]);
  });

  it("on an object that the sun has burnt to orange also finds it where it is redder", () => {
    const { color } = teach(scene(disk(100, 100, 30, [255, 150, 60])), click("ball", 100, 100));
    assert.deepEqual(boxesIn(scene(disk(200, 100, 30, [215, 60, 25])), [color]), [[170, 70, 60, 60]]);
  });

  it("names a red ball red in dim light, and brown beside brighter things", () => {
    const nameOn = (ground, pixel) => {
      const picture = sceneOn(ground, disk(100, 100, 20, pixel));
      return nameForClick(pixel, lightAround(picture, click("", 100, 100).region), [], true);
    };
    assert.deepEqual([nameOn([70, 68, 66], [66, 20, 22]), nameOn(WHITE, [66, 20, 22])], ["red", "brown"]);
  });
});

describe("taught colors", () => {
  it("find their object inside a blob of its background", () => {
    const { colors } = teach(scene(disk(100, 100, 25, [215, 35, 30])), click("barrel", 100, 100));
    const onRedFloor = sceneOn([150, 60, 55], disk(200, 120, 25, [215, 35, 30]));
    assert.ok(takes(colors[0], 150, 60, 55));
    assert.deepEqual(boxesIn(onRedFloor, colors)[0], [175, 95, 50, 50]);
  });

  it("do not report a speck of one color within an object of another", () => {
    const picture = scene(disk(60, 60, 30, RED), disk(200, 60, 10, BLUE));
    const colors = [click("red", 60, 60), click("blue", 200, 60)].reduce(
      (known, each) => teach(picture, each, known).colors,
      [],
    );
    const withGlint = (x) =>
      findBlobs(scene(disk(60, 60, 30, RED), [[x, 50, 12, 6, BLUE]]), colors).map(({ color }) => color);
    assert.deepEqual([withGlint(50), withGlint(150)], [["red"], ["red", "blue"]]);
  });

  it("keep their own ranges beside a pale one, and give each pixel to the nearer", () => {
    const [PINK, DIM_RED] = [
      [240, 135, 155],
      [170, 55, 60],
    ];
    const picture = scene(disk(60, 60, 12, RED), disk(160, 60, 12, PINK));
    const { color: red } = teach(scene(disk(60, 60, 12, RED)), click("red", 60, 60));
    const { colors } = teach(picture, click("pink", 160, 60), [red]);
    assert.deepEqual(colors[0], red);
    const later = scene(disk(60, 60, 12, DIM_RED), disk(160, 60, 13, [225, 110, 130]));
    assert.deepEqual(
      findBlobs(later, colors).map(({ color }) => color),
      ["pink", "red"],
    );
    const row = { width: 2, height: 1, channels: 3, data: Uint8Array.of(...RED, ...PINK) };
    const wide = [{ ...red, saturation: [0, 100] }, colors[1]];
    assert.deepEqual([...classify(row, wide)], [1, 2]);
  });

  it("find every ball of a crowd, and one that the picture's edge cuts", async () => {
    const places = Array.from({ length: 18 }, (_, at) => [30 + 48 * (at % 6), 50 + 60 * Math.floor(at / 6)]);
    const picture = await filmed(sceneOn(CLOTH, ...[...places, [2, 20]].map(([x, y]) => disk(x, y, 7, RED))));
    assert.equal(findBlobs(picture, teach(picture, click("ball", 78, 110)).colors).length, 19);
  });

  it("of the second release see what they saw then", () => {
    const { colors } = decodeColorFile(fixture("stored", "colors-with-looks.json"));
    const picture = scene(disk(60, 60, 25, RED), disk(160, 60, 25, [235, 95, 25]), [
      [240, 140, 40, 50, [235, 210, 25]],
      [40, 160, 30, 30, [20, 20, 22]],
    ]);
    const dimmed = { ...picture, data: picture.data.map((value) => 0.75 * value) };
    assert.deepEqual(
      findBlobs(dimmed, colors).map((object) => [object.color, ...boxOf(object), object.match > 0.7].join(" ")),
      ["yellow 240 140 40 50 true", "red 35 35 50 50 true", "orange 135 35 50 50 true", "black 40 160 30 30 true"],
    );
  });
});

describe("a correction", () => {
  const first = (ground = GROUND, hueColors = true) =>
    teach(sceneOn(ground, disk(100, 100, 25, RED)), click("ball", 100, 100), [], hueColors).colors;

  it("adds its own range, and not what lies between the lessons", () => {
    const { color } = correct(scene(disk(100, 100, 25, [30, 190, 200])), 100, 100, first());
    assert.deepEqual(
      [RED, [30, 190, 200], GREEN, [200, 30, 200]].map((pixel) => takes(color, ...pixel)),
      [true, true, false, false],
    );
    assert.ok(
      takes({ ...color, saturation: [1, 100] }, ...GREEN) || takes({ ...color, saturation: [1, 100] }, 200, 30, 200),
    );
  });

  it("on the white patch of a red ball loses nothing", () => {
    const patched = sceneOn([90, 90, 95], disk(100, 100, 25, RED), disk(100, 100, 7, WHITE));
    const { colors } = correct(patched, 100, 100, first());
    assert.deepEqual(boxesIn(sceneOn(WHITE, disk(200, 100, 25, RED)), colors), [[175, 75, 50, 50]]);
  });

  for (const [reason, picture, ground, hueColors] of [
    [/white, gray or black/, sceneOn([90, 90, 95], disk(100, 100, 25, WHITE))],
    [/background in an earlier lesson/, scene(disk(100, 100, 25, CLOTH)), CLOTH],
    [
      /cannot be told from its background/,
      sceneOn([20, 20, 20], disk(100, 100, 25, [40, 200, 210])),
      [130, 120, 120],
      false,
    ],
  ]) {
    it(`is refused, as ${reason.source}`, () => {
      assert.throws(() => correct(picture, 100, 100, first(ground, hueColors), hueColors), reason);
    });
  }

  it("reaches less far, the more it is like the background and unlike the first lesson", () => {
    const SAND = [205, 150, 110];
    const narrowingAfter = (ground, pixel) =>
      correct(sceneOn(GROUND, disk(100, 100, 25, pixel)), 100, 100, first(ground)).color.look.like[1].narrowing;
    const [near, far, nearSand] = [
      narrowingAfter(CLOTH, [200, 50, 45]),
      narrowingAfter(CLOTH, [225, 120, 70]),
      narrowingAfter(SAND, [225, 120, 70]),
    ];
    assert.ok(near < far && far < nearSand, `${[near, far, nearSand]}`);
  });

  it("is not reported as a spot of a larger object that has taken its place", () => {
    const { colors } = correct(scene(disk(150, 110, 6, [190, 50, 45])), 150, 110, first());
    const shaded = scene(...[60, 45, 30, 15, 6].map((radius) => disk(150, 110, radius, [190, 50 + radius / 6, 45])));
    assert.deepEqual(boxesIn(shaded, colors), [[90, 50, 120, 120]]);
  });

  it("keeps the look valid and under 4 kB, however many there are", () => {
    let colors = first();
    for (let lesson = 1; lesson <= 10; lesson++) {
      const clutter = Array.from({ length: 9 }, (_, at) => [10 + 18 * at, 120, 14, 3, rgbOf(22 * lesson + 9, 70, 70)]);
      const picture = paint([...disk(60, 60, 20, rgbOf(22 * lesson, 90, 90)), ...clutter], { ground: [215, 215, 215] });
      ({ colors } = correct(picture, 60, 60, colors));
    }
    assert.deepEqual(readColors(colors), colors);
    assert.ok(JSON.stringify(colors[0].look).length < 4000);
    assert.deepEqual(boxesIn(scene(disk(100, 100, 25, RED)), colors), [[75, 75, 50, 50]]);
  });
});

describe("lessons", () => {
  const DARK = [40, 40, 44];
  const lamp = (lens) => sceneOn(DARK, disk(100, 100, 20, lens));
  const [LIT, UNLIT] = [lamp([250, 45, 40]), lamp([150, 28, 26])];
  const asWorkbench = (picture, x, y, colors, more = {}) => {
    const { region } = click("", x, y);
    const name = (typical) => nameForClick(typical, lightAround(picture, region), colors, true);
    return teach(picture, { name, region, add: false, ...more }, colors).colors;
  };

  it("take nothing for a counter-example that was not ruled out", () => {
    const cubes = sceneOn(DARK, [[40, 80, 50, 50, [190, 165, 25]]], [[180, 70, 60, 66, [255, 240, 95]]]);
    const { color } = teach(cubes, click("cube", 65, 105));
    assert.deepEqual([color.look.unlike, findBlobs(cubes, [color]).length], [[], 2]);
  });

  it("tell a lit lamp from its dark lens, also after another click on the lit one", () => {
    const first = asWorkbench(LIT, 100, 100, []);
    assert.equal(boxesIn(UNLIT, first).length, 1);
    const corrected = exclude(UNLIT, 100, 100, first);
    for (const colors of [
      corrected,
      asWorkbench(LIT, 100, 100, corrected),
      teach(LIT, click("red", 100, 100), corrected).colors,
    ])
      assert.deepEqual([boxesIn(LIT, colors), boxesIn(UNLIT, colors)], [[[80, 80, 40, 40]], []]);
    assert.throws(() => teach(UNLIT, click("red", 100, 100, { add: true }), corrected), /was ruled out/);
  });

  it("refuse to rule out the twin of what was taught, on either engine", () => {
    const twins = paint([
      [20, 30, 40, 40, RED],
      [100, 80, 40, 40, RED],
    ]);
    for (const hueColors of [true, false]) {
      const { colors } = teach(twins, click("ball", 40, 50), [], hueColors);
      assert.throws(() => exclude(twins, 120, 100, colors, hueColors), /looks just like/);
    }
  });

  it("hold on their own pictures, whatever is taught after them", () => {
    const step = fc.record({
      isFalse: fc.boolean(),
      x: fc.integer({ min: 40, max: 130 }),
      radius: fc.integer({ min: 8, max: 30 }),
      tone: fc.tuple(
        fc.integer({ min: 0, max: 40 }),
        fc.integer({ min: 45, max: 100 }),
        fc.integer({ min: 45, max: 100 }),
      ),
      ground: fc.constantFrom(GROUND, DARK, [150, 120, 95]),
    });
    let held = 0;
    const property = fc.property(fc.array(step, { minLength: 3, maxLength: 6 }), (steps) => {
      let { colors } = teach(paint(disk(88, 72, 20, RED), { ground: GROUND }), click("ball", 88, 72));
      const accepted = [];
      for (const { isFalse, x, radius, tone, ground } of steps) {
        const picture = paint(disk(x, 72, radius, rgbOf(...tone)), { ground });
        try {
          colors = isFalse ? exclude(picture, x, 72, colors) : correct(picture, x, 72, colors).colors;
          accepted.push({ picture, x, isFalse });
        } catch (thrown) {
          assert.equal(thrown.code, "INVALID_ARGUMENT");
        }
      }
      for (const { picture, x, isFalse } of accepted)
        assert.equal(
          findBlobs(picture, colors).some(({ cx, cy }) => Math.hypot(cx - x, cy - 72) < 3),
          !isFalse,
        );
      held += accepted.length;
    });
    fc.assert(property, { numRuns: 25 });
    assert.ok(held > 40, `${held}`);
  });

  it("give two things that are both called brown a color each, and two robots the patch that they share", () => {
    const sweets = sceneOn(WHITE, disk(60, 60, 12, [68, 14, 15]), disk(160, 60, 12, [45, 24, 26]));
    const two = asWorkbench(sweets, 160, 60, asWorkbench(sweets, 60, 60, []));
    assert.deepEqual(
      findBlobs(sweets, two)
        .map(({ color, x }) => `${color} ${x}`)
        .sort(),
      ["brown 48", "brown2 148"],
    );

    const patches = [
      [60, [235, 215, 60]],
      [74, BLUE],
      [200, [205, 190, 65]],
      [214, GREEN],
    ];
    const robots = sceneOn(DARK, ...patches.map(([x, rgb]) => disk(x, 100, 6, rgb)));
    const colors = patches.reduce((known, [x]) => asWorkbench(robots, x, 100, known, { add: true }), []);
    assert.deepEqual(
      [colors.map(({ name }) => name), findBlobs(robots, colors).length],
      [["yellow", "blue", "green"], 4],
    );
  });
});
