import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "./support/fixtures";
import { freePort, startProgram, useCleanup, useFolder } from "./support/machine";
import { eventually } from "./support/waiting";

describe("npm start", () => {
  const cleanUp = useCleanup();
  const file = useFolder();

  it("prints the addresses of the editor, a snapshot and the dashboard, and serves them on loopback", async function () {
    this.timeout(70_000);
    const env = { ...process.env, AVRCAM_USER_DIR: file(), PORT: await freePort() };
    const program = startProgram(process.execPath, [join(ROOT, "scripts", "start.mjs")], { env });
    cleanUp(() => program.stop());
    await eventually(() => /Dashboard: +\S+\n/.test(program.output), 60_000);
    const types = {};
    for (const [, name, address] of program.output.matchAll(/^ {2}(\w+): +(http:\/\/127\.0\.0\.1:\S+)$/gm)) {
      const response = await fetch(address);
      types[name] = `${response.status} ${response.headers.get("content-type").split(";")[0]}`;
    }
    assert.deepEqual(types, {
      Editor: "200 text/html",
      Stream: "200 multipart/x-mixed-replace",
      Snapshot: "200 image/png",
      Dashboard: "200 text/html",
    });
  });
});
