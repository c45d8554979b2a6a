import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { MATCH_FEATURES } from "../../src/vision/analysis/features";
import { FITTED, judgeBy } from "../../src/vision/analysis/model";
import { PICK_FEATURES } from "../../src/vision/teaching/pick";
import { ROOT } from "../support/fixtures";
import { useFolder } from "../support/machine";

const fromFit = (name) => import(pathToFileURL(join(ROOT, "fit", `${name}.mjs`)).href);

describe("the fitted model", () => {
  const file = useFolder();

  it("was fitted to today's features, and is under 100 kB", () => {
    assert.deepEqual(
      [FITTED.picker.features, FITTED.matcher.features],
      [PICK_FEATURES, MATCH_FEATURES].map(Object.keys),
    );
    assert.ok(JSON.stringify(FITTED).length < 100_000);
  });

  it("comes out the same each time, learns its rows, and keeps to a trend that they deny", async () => {
    const { boost } = await fromFit("boost");
    const rows = Array.from({ length: 4000 }, (_, at) => {
      const [band, falling] = [at % 100, (at * 37) % 101];
      return [Number(band > 30 && band < 60 && falling > 20), 1, at % 17 === 0 ? Number.NaN : band, falling];
    });
    const fit = (trend) =>
      boost([Float32Array.from(rows.flat())], ["band", "falling"], (name) => (name === "falling" ? trend : 0));
    assert.deepEqual(fit(0), fit(0));
    const [free, bound] = [0, -1].map((trend) =>
      judgeBy(fit(trend), { band: ([band]) => band, falling: ([, falling]) => falling }),
    );
    assert.deepEqual(
      [
        [45, 50],
        [45, 5],
        [10, 50],
        [80, 50],
      ].map((row) => Math.round(free(row))),
      [1, 0, 0, 0],
    );
    assert.ok(bound([45, 5]) >= bound([45, 50]));
  });

  it("is not fitted on a set that is wrong, which is named with the cure", async () => {
    const { setsIn } = await fromFit("sets");
    for (const [text, fault] of [
      ["{", /set.json cannot be read/],
      ['{"boxes": {"a.jpg": [[1, 2, 3]]}}', /no list of \[x, y, width, height\] for a.jpg/],
      ['\uFEFF{"boxes": {"a.jpg": []}}', /names a.jpg, which is not in its folder/],
      ["null", /fewer than two pictures with a box. It should be like/],
    ]) {
      writeFileSync(file("set.json"), text);
      assert.throws(() => setsIn(file()), fault);
    }
  });
});
