import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { jpeg, ROOT, red, twoBoxes } from "../support/fixtures";

describe("an x64 CPU with no SSE4.1", () => {
  before(function () {
    if (process.arch !== "x64") this.skip();
  });

  /** The flag makes V8 see such a CPU. Native code would still run here, so the script notes whether any is loaded. */
  async function lookAtJpeg(preparation = "") {
    const script = `${preparation}
      const { dlopen } = process;
      let isNativeLoaded = false;
      process.dlopen = (...args) => { isNativeLoaded = true; dlopen(...args); };
      const { findBlobs } = require("./dist/src");
      const { decodePicture } = require("./dist/src/vision/formats/decode");
      decodePicture({ format: "JPEG", bytes: require("node:fs").readFileSync(0) })
        .then((picture) => findBlobs(picture, [${JSON.stringify(red)}]).length, (error) => error.code + ": " + error.message)
        .then((result) => console.log(JSON.stringify({ result, isNativeLoaded })));`;
    const options = { cwd: ROOT, input: await jpeg(twoBoxes()) };
    return JSON.parse(execFileSync(process.execPath, ["--no-enable-sse4-1", "-e", script], options));
  }

  it("never loads sharp's ready-made binary, which would end the process, and names the cure", async () => {
    const { result, isNativeLoaded } = await lookAtJpeg();
    assert.equal(isNativeLoaded, false);
    assert.match(result, /^UNSUPPORTED: .*SSE4\.1.*virtual machine the host's CPU type/);
  });

  it("still uses a sharp that was compiled on the machine", async () => {
    const compiled = `const fs = require("node:fs"), { existsSync } = fs;
      fs.existsSync = (path) => /sharp.src.build.Release$/.test(path) || existsSync(path);`;
    assert.deepEqual(await lookAtJpeg(compiled), { result: 1, isNativeLoaded: true });
  });
});
