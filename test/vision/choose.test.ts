import assert from "node:assert/strict";
import { choose } from "../../src/vision/analysis/choose";

const candidate = (x, side, match, more = {}) => ({
  place: { x: x - side / 2, y: 50 - side / 2, width: side, height: side },
  ...{ slot: 1, match, minMatch: 0.18, isWeak: false, difference: 1, ...more },
});
const chosenOf = (...all) => choose(all).map(({ place, match }) => [place.x + place.width / 2, place.width, match]);

describe("of the candidates in a picture", () => {
  it("the outline that most agree on wins, with the best match", () => {
    const looser = [19, 20, 21].map((side) => candidate(50, side, 0.8));
    assert.deepEqual(chosenOf(candidate(50, 14, 0.9), ...looser), [[50, 20, 0.9]]);
  });

  it("one that reaches into a neighbor, or is of another color, has no vote", () => {
    const others = [19, 20, 21].flatMap((side) => [candidate(54, side, 0.8), candidate(50, side, 0.4, { slot: 2 })]);
    assert.deepEqual(chosenOf(candidate(50, 16, 0.9), ...others), [[50, 16, 0.9]]);
  });

  it("a doubtful crumb is weak beside a sure object, but not alone", () => {
    const [crumb, object] = [candidate(10, 4, 0.4), candidate(50, 20, 0.9)];
    assert.deepEqual(
      [...choose([object, crumb]), ...choose([crumb])].map(({ isWeak }) => isWeak),
      [false, true, false],
    );
  });

  it("sure parts take the place of their clump, and doubtful ones do not", () => {
    const partsWith = (match) => [38, 50, 62].map((x) => candidate(x, 10, match, { difference: 0.2 }));
    assert.equal(chosenOf(candidate(50, 36, 0.9), ...partsWith(0.65)).length, 3);
    assert.deepEqual(chosenOf(candidate(50, 36, 0.9), ...partsWith(0.5)), [[50, 36, 0.9]]);
  });
});
