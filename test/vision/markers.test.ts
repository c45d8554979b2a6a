import assert from "node:assert/strict";
import fc from "fast-check";
import { turnBetween } from "../../src/base/polyline";
import { headingOf, withMarkers } from "../../src/vision/analysis/find-markers";
import { readMarkers } from "../../src/vision/color/markers";

const COLORS = ["a", "b", "c"].map((name) => ({ name }));
const markersOf = (...codes) => readMarkers(codes.map((code) => ({ name: code, colors: [...code] })));

/** Patches of 10 × 10 at `[color, ahead, left]` of a robot. */
function robot([x, y], degrees, ...patches) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return patches.map(([color, ahead, left = 0]) => {
    const [cx, cy] = [x + ahead * cos - left * sin, y - ahead * sin - left * cos];
    return { color, slot: 1 + "abc".indexOf(color), x: cx - 5, y: cy - 5, width: 10, height: 10, cx, cy, area: 100 };
  });
}
const find = (markers, objects, weak) => withMarkers({ objects, weak }, markers, COLORS).objects;
const degrees = fc.integer({ min: 0, max: 359 });

describe("markers", () => {
  it("have their place and heading however they turn, also close together and with a color in common", () => {
    const check = (first, second) => {
      const patches = [
        ...robot([100, 100], first, ["a", -6], ["b", 6]),
        ...robot([127, 100], second, ["a", -6], ["c", 6]),
      ];
      const found = find(markersOf("ab", "ac"), patches).sort((p, q) => p.cx - q.cx);
      assert.deepEqual(
        found.map(({ color, slot, cx }) => [color, slot, Math.round(cx)]),
        [
          ["ab", 1, 100],
          ["ac", 1, 127],
        ],
      );
      for (const [index, { heading }] of found.entries())
        assert.ok(heading >= 0 && heading < 360 && Math.abs(turnBetween(heading, [first, second][index])) < 0.2);
    };
    fc.assert(fc.property(degrees, degrees, check));
  });

  it("of three colors are told by their order, in a row and from left to right", () => {
    const check = (heading, [second, third], isRow) => {
      const patches = isRow
        ? [
            ["a", -9],
            [second, 3],
            [third, 15],
          ]
        : [
            ["a", -6],
            [second, 6, 6],
            [third, 6, -6],
          ];
      const found = find(markersOf("ab", "abc", "acb"), robot([100, 100], heading, ...patches));
      assert.deepEqual(
        found.map(({ color }) => color),
        [`a${second}${third}`],
      );
      assert.ok(Math.abs(turnBetween(found[0].heading, heading)) < 0.2);
    };
    fc.assert(fc.property(degrees, fc.constantFrom("bc", "cb"), fc.boolean(), check));
  });

  it("leave patches alone that are far apart, and take a weak one only beside a sure one", () => {
    const apart = robot([100, 100], 0, ["a", -15], ["b", 15]);
    assert.deepEqual(find(markersOf("ab"), apart), apart);
    const [rear, front] = robot([100, 100], 0, ["a", -6], ["b", 6]);
    assert.deepEqual(
      [find(markersOf("ab"), [rear], [front])[0].color, find(markersOf("ab"), [], [rear, front])],
      ["ab", []],
    );
  });

  it("are seen twice only if both are sure, and not at all if no patch matches well", () => {
    const pair = (x, match) => robot([x, 100], 0, ["a", -6], ["b", 6]).map((patch) => ({ ...patch, match }));
    const count = (...patches) => find(markersOf("ab"), patches.flat()).filter(({ color }) => color === "ab").length;
    assert.deepEqual(
      [count(pair(50, 0.9), pair(150, 0.8)), count(pair(50, 0.9), pair(150, 0.5)), count(pair(50, 0.2))],
      [2, 1, 0],
    );
  });

  it("are refused if they cannot be told apart, or from their own reverse", () => {
    assert.throws(() => markersOf("ab", "ba"), /"ab" and "ba" cannot be told apart/);
    assert.throws(() => markersOf("aba"), /same from both ends/);
    assert.throws(() => markersOf("a"), /needs 2 to 4 colors/);
  });

  it("speak of a marker's name, and give a heading with one decimal", () => {
    assert.throws(() => readMarkers([{ name: "", colors: ["red", "blue"] }]), /A marker's name/);
    assert.equal(headingOf(-1000, 2), 179.9);
  });
});
