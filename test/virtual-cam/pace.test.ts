import assert from "node:assert/strict";
import { Pace } from "../../src/virtual-cam/view/pace";

describe("the time that a picture stays in view", () => {
  for (const [what, wanted, times, expected] of [
    ["is 2 s for a fast source", 2000, [0, 30, 60, 90], 2000],
    ["follows a source that is slow and steady", 2000, [0, 3000, 6000], 4500],
    ["does not follow one outage", 2000, [0, 30, 60, 60_000], 2000],
    ["shrinks when the source speeds up", 2000, [0, 9000, 18_000, 18_030, 18_090], 2000],
    ["is as the user set it", 500, [0, 3000, 6000], 500],
  ]) {
    it(what, () => {
      const pace = new Pace(wanted);
      for (const time of times) pace.notePicture(time);
      assert.equal(pace.staleAfter, expected);
    });
  }
});
