import assert from "node:assert/strict";
import fc from "fast-check";
import { findBlobs } from "../../src";
import { overlapOf } from "../../src/base/geometry";
import { atOnce } from "../../src/base/work";
import { engineOf } from "../../src/core/camera/engines";
import { decodeColorFile } from "../../src/core/colors/color-file";
import { Classifier, takes } from "../../src/vision/color/classifier";
import { readColors } from "../../src/vision/color/read-colors";
import { rgbOf } from "../../src/vision/pixels/hsv";
import { classify } from "../../src/vision/scanner/classify";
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

  it("narrows its range until the object comes free of a thin thing that touches it", () => {
    const picture = scene(disk(100, 100, 25, [200, 30, 30]), [[124, 99, 190, 2, [150, 70, 45]]]);
    assert.deepEqual(
      boxesIn(picture, [{ ...teach(picture, click("ball", 100, 100)).color, minMatch: 0 }])[0],
      [75, 75, 50, 50],
    );
  });

  it("on an object that the sun has burnt to orange also takes its red in the shade", () => {
    const { color } = teach(scene(disk(100, 100, 30, [255, 190, 40])), click("ball", 100, 100));
    assert.ok(takes(color, 110, 10, 15));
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
    assert.ok(takes(red, 225, 110, 130));
    assert.deepEqual(
      findBlobs(later, colors).map(({ color }) => color),
      ["pink", "red"],
    );

    const pixel = fc.tuple(fc.integer({ min: 120, max: 255 }), fc.nat(200), fc.nat(200));
    fc.assert(
      fc.property(fc.array(pixel, { minLength: 1, maxLength: 40 }), (pixels) => {
        const row = { width: pixels.length, height: 1, channels: 3, data: Uint8Array.from(pixels.flat()) };
        assert.deepEqual(
          [...classify(row, colors)],
          pixels.map((each) => Classifier.of(colors).slotOf(...each)),
        );
      }),
    );
  });

  it("of the second release see what they saw then", () => {
    const { colors } = decodeColorFile(fixture("stored", "colors-with-looks.json"));
    const picture = scene(disk(60, 60, 25, RED), disk(160, 60, 25, [235, 95, 25]), [
      [240, 140, 40, 50, [235, 210, 25]],
      [40, 160, 30, 30, [20, 20, 22]],
    ]);
    const dimmed = { ...picture, data: picture.data.map((value) => 0.75 * value) };
    assert.deepEqual(
      findBlobs(dimmed, colors).map((object) => [object.color, ...boxOf(object), object.match].join(" ")),
      ["yellow 240 140 40 50 0.96", "red 35 35 50 50 0.956", "orange 135 35 50 50 0.958", "black 40 160 30 30 0.856"],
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
    [/its shape is unlike/, scene([[20, 98, 280, 6, BLUE]])],
  ]) {
    it(`is refused, as ${reason.source}`, () => {
      assert.throws(() => correct(picture, 100, 100, first(ground, hueColors), hueColors), reason);
    });
  }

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
