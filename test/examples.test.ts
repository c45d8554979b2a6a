import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { fixturePath, ROOT } from "./support/fixtures";
import { example, releasedExample, useNodeRed } from "./support/node-red";

const NAMES = readdirSync(join(ROOT, "examples")).map((name) => name.replace(".json", ""));

const isAsReleased = (name) =>
  existsSync(fixturePath("released", "examples", `${name}.json`)) &&
  isDeepStrictEqual(example(name), releasedExample(name));

describe("the examples", function () {
  this.timeout(60_000);
  const server = useNodeRed();

  it("follows a ball to either side", async () => {
    await server.deploy(example("Follow a ball"));
    await server.sees("motors", ({ payload: { left, right } }) => left > right + 0.3);
    await server.sees("motors", ({ payload: { left, right } }) => right > left + 0.3);
  });

  it("are each explained by a comment, and each have a test", () => {
    for (const name of NAMES) {
      assert.ok(
        example(name).some(({ type, info }) => type === "comment" && info.length > 100),
        name,
      );
      const tests = isAsReleased(name) ? join(__dirname, "released.test.ts") : __filename;
      assert.ok(readFileSync(tests, "utf8").includes(`example("${name}")`), name);
    }
  });
});
