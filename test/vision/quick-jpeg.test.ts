import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import sharp from "sharp";
import { readPlainJpeg } from "../../src/vision/formats/plain-jpeg";
import { decodeQuickly } from "../../src/vision/formats/quick-jpeg";
import { giveBack, take } from "../../src/vision/pixels/pool";
import { fixture, jpeg, twoBoxes } from "../support/fixtures";

const patches = (seed) => Buffer.from(fc.sample(fc.nat(255), { seed, numRuns: 3 * 36, unbiased: true }));
const photo = (width, height, options = {}, seed = 1) =>
  sharp(patches(seed), { raw: { width: 6, height: 6, channels: 3 } })
    .resize(width, height, { fit: "fill" })
    .jpeg(options)
    .toBuffer();

function differences(picture, expected) {
  assert.equal(picture.data.length, expected.length);
  const each = expected.map((value, at) => Math.abs(value - picture.data[at]));
  return {
    mean: each.reduce((sum, value) => sum + value, 0) / each.length,
    most: each.reduce((a, b) => Math.max(a, b)),
  };
}

describe("the quick JPEG decoder", () => {
  it("gives libjpeg's pixels but for rounding, at any size, quality and sampling", async () => {
    const options = fc.record({
      quality: fc.integer({ min: 30, max: 100 }),
      chromaSubsampling: fc.constantFrom("4:2:0", "4:4:4"),
      optimiseCoding: fc.boolean(),
    });
    const side = fc.integer({ min: 5, max: 90 });
    const property = fc.asyncProperty(side, side, options, fc.nat(), async (...made) => {
      const file = await photo(...made);
      const { most } = differences(await decodeQuickly(file, {}), await sharp(file).raw().toBuffer());
      assert.ok(most <= 5, `${most}`);
    });
    await fc.assert(property, { numRuns: 60 });
  });

  for (const [width, height] of [
    [800, 600],
    [1280, 720],
    [1920, 1080],
    [2560, 1440],
    [1333, 777],
  ]) {
    it(`shrinks ${width} × ${height} as sharp does`, async () => {
      const file = await photo(width, height);
      const { mean } = differences(
        await decodeQuickly(file, { width: 640 }),
        await sharp(file).resize(640).raw().toBuffer(),
      );
      assert.ok(mean < 1, `${mean}`);
    });
  }

  for (const name of ["restarts.jpg", "sampled-422.jpg"]) {
    it(`gives libjpeg's pixels for ${name}`, async () => {
      const { most } = differences(await decodeQuickly(fixture(name), {}), await sharp(fixture(name)).raw().toBuffer());
      assert.ok(most <= 5, `${most}`);
    });
  }

  it("never takes a picture that is cut within its scan", async () => {
    const file = await photo(40, 24);
    for (let length = 0; length < file.length - 2; length++) {
      assert.ok(
        [undefined, "broken scan"].includes(await decodeQuickly(file.subarray(0, length), {})),
        `${length} bytes`,
      );
    }
  });

  it("gives a whole picture or none for any damage, and the next one is not harmed", async () => {
    const file = await photo(40, 24);
    const before = await decodeQuickly(file, {});
    const damage = fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(damage, async (changes) => {
      const damaged = Buffer.from(file);
      for (const [at, byte] of changes) damaged[at] = byte;
      const picture = await decodeQuickly(damaged, {});
      if (typeof picture === "object") assert.equal(picture.data.length, 3 * picture.width * picture.height);
      assert.deepEqual(await decodeQuickly(file, {}), before);
    });
    await fc.assert(property);
  });

  it("takes a frame with no Huffman tables", async () => {
    const file = await photo(64, 48, { optimiseCoding: false });
    const bare = Buffer.concat([
      file.subarray(0, file.indexOf("ffc4", 0, "hex")),
      file.subarray(file.indexOf("ffda", 0, "hex")),
    ]);
    assert.deepEqual((await decodeQuickly(bare, {})).data, (await decodeQuickly(file, {})).data);
  });

  it("leaves rotations, color profiles, gray and progressive pictures to sharp", async () => {
    const file = await photo(16, 16);
    const others = [
      sharp(file).withMetadata({ orientation: 6 }).jpeg(),
      sharp(file).withIccProfile("p3").jpeg(),
      sharp(file).toColourspace("b-w").jpeg(),
      sharp(file).jpeg({ progressive: true }),
    ];
    for (const other of others) assert.equal(readPlainJpeg(await other.toBuffer()), undefined);
  });

  it("uses a picture's memory again once all have given it back, and then refuses its pixels", async () => {
    const file = await photo(33, 11);
    const first = take(await decodeQuickly(file, {}));
    const { data } = first;
    giveBack(first);
    assert.notEqual((await decodeQuickly(file, {})).data, data);
    giveBack(first);
    assert.equal((await decodeQuickly(file, {})).data, data);
    for (const use of [() => first.data, () => take(first), () => giveBack(first)]) assert.throws(use, /given back/);
  });

  it("costs only speed where there is no WebAssembly", async () => {
    const program = `delete globalThis.WebAssembly;
      const { findBlobs } = require("./dist/src");
      const { decodePicture } = require("./dist/src/vision/formats/decode");
      decodePicture({ format: "JPEG", bytes: require("node:fs").readFileSync(0) }).then((picture) =>
        console.log(findBlobs(picture, [{ name: "any", hue: [0, 360], saturation: [50, 100], value: [45, 100] }]).length));`;
    const output = execFileSync(process.execPath, ["-e", program], { input: await jpeg(twoBoxes()) });
    assert.equal(String(output).trim(), "2");
  });
});
