import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { openWorkbench, useBrowser } from "../support/browser";
import { fixture, red } from "../support/fixtures";
import { useNodeRed } from "../support/node-red";
import { namesIn, stillLifeFlow } from "../support/still-life";

const PASSWORD = "test password";
const hash = createRequire(require.resolve("node-red"))("bcryptjs").hashSync(PASSWORD, 4);
const PERMISSIONS = { admin: "*", viewer: "read", outsider: "flows.read" };

const READS = [
  "ports",
  "cameras",
  "devices",
  "cameras/camera/live",
  "recordings",
  ...["frames", "file", "trk"].map((end) => `recordings/a.trk/${end}`),
];
const WRITES = {
  "cameras/camera/command": { command: "ping" },
  "cameras/camera/colors": { colors: [red] },
  "cameras/camera/snapshot": {},
  "cameras/camera/picture": fixture("restarts.jpg"),
  "cameras/camera/picture/end": {},
  "recordings/a.trk/file": fixture("firmware", "tracking.trk"),
};

describe("under adminAuth and another httpAdminRoot", function () {
  this.timeout(60_000);
  const users = Object.entries(PERMISSIONS).map(([username, permissions]) => ({
    username,
    password: hash,
    permissions,
  }));
  const server = useNodeRed({ httpAdminRoot: "/admin/red", adminAuth: { type: "credentials", users } });
  const tokens = { nobody: "" };

  before(async () => {
    for (const [username, scope] of Object.entries(PERMISSIONS)) {
      const body = { client_id: "node-red-admin", grant_type: "password", scope, username, password: PASSWORD };
      tokens[username] = (await server.json("auth/token", { body })).access_token;
    }
    server.useToken(tokens.admin);
    await server.deploy(await stillLifeFlow({ colors: [red] }));
    await server.sees("track", namesIn);
  });

  for (const [user, readStatus, writeStatus] of [
    ["admin", 200, 200],
    ["viewer", 200, 401],
    ["outsider", 401, 401],
    ["nobody", 401, 401],
  ]) {
    it(`the routes answer ${user} with ${readStatus} for reading and ${writeStatus} for writing`, async () => {
      const token = tokens[user];
      for (const [path, body] of Object.entries(WRITES))
        assert.equal((await server.request(`avrcam/${path}`, { body, token })).status, writeStatus, path);
      const deletion = await server.request("avrcam/recordings/none/delete", { body: {}, token });
      assert.equal(deletion.status, writeStatus === 200 ? 422 : 401);
      for (const path of READS)
        assert.equal((await server.request(`avrcam/${path}`, { token })).status, readStatus, path);
    });
  }

  it("a route's name cannot leave the recordings folder, or replace a recording", async () => {
    for (const body of [undefined, Buffer.from("x")]) {
      const { code } = await server.json(`avrcam/recordings/${encodeURIComponent("../settings.json")}/file`, { body });
      assert.equal(code, "INVALID_ARGUMENT");
    }
    const upload = () => server.request("avrcam/recordings/b.trk/file", { body: WRITES["recordings/a.trk/file"] });
    assert.deepEqual([(await upload()).status, (await upload()).status], [200, 400]);
    assert.equal((await server.request("avrcam/recordings/b.trk/file")).status, 200);
  });

  describe("the workbench", () => {
    const openPage = useBrowser();

    async function logIn(username) {
      const page = await openPage(server.url);
      await page.fill("#node-dialog-login-username", username);
      await page.fill("#node-dialog-login-password", PASSWORD);
      await page.click("#node-dialog-login-submit");
      const bench = await openWorkbench(page);
      await bench.hasPicture();
      await bench.click(120, 100);
      return bench;
    }

    it("lets a read-only user look, and change nothing", async () => {
      const bench = await logIn("viewer");
      await bench.shows("You may look, but not change anything");
      await bench.shows("1 in view");
      for (const title of ["Control", "Recordings"]) await bench.panel(title);
      for (const name of ["Ping", "Stop tracking", "Snapshot", "Use this computer's camera", "Record"])
        assert.ok(await bench.button(name).isDisabled(), name);
      await bench.button("Snapshot").evaluate((button) => Object.assign(button, { disabled: false }).click());
      await bench.shows("You do not have permission");
      assert.deepEqual((await server.json("avrcam/cameras/camera/live")).colors, [red]);
    });

    it("works for a user who may write", async () => {
      await logIn("admin");
      await server.sees("track", (msg) => namesIn(msg) === "red,yellow");
    });
  });
});
