import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import sharp from "sharp";
import { MOST_VIEWERS } from "../../src/stream/broadcast";
import { MjpegSplitter } from "../../src/vision/formats/mjpeg-splitter";
import { useBrowser } from "../support/browser";
import { needs, useCleanup } from "../support/machine";
import { useNodeRed } from "../support/node-red";
import { eventually } from "../support/waiting";

// The bcrypt hash of "password", from Node-RED's own settings file.
const LOGIN = { user: "me", pass: "$2a$08$zZWtXTja0fB1pzD4sHCMyOCMYz2Z6dNbM6tl8sJogENOMcxWV9DN." };
const place = { z: "tab", x: 0, y: 0, camera: "camera", wires: [] };
const flowWith = (camera, ...streams) => [
  { id: "tab", type: "tab", label: "Flow" },
  { id: "camera", type: "avrcam-config", engine: "precise", ...camera },
  ...streams.map((settings, index) => ({ id: `stream${index}`, type: "avrcam-stream", ...place, ...settings })),
];

/** A list, of which a settings file can be made only by its text. */
const MIDDLEWARE = Object.assign(() => {}, {
  toString: () => `[
    (request, response, next) => (response.set("X-Route", request.route.path), next()),
    [
      ({ query }, response, next) => next(query.fail && new Error("the list of users is gone")),
      [({ cookies }, response, next) => (cookies.key === "open" ? next() : response.sendStatus(401))],
    ],
  ]`,
});

describe("a stream behind httpNodeMiddleware", () => {
  const server = useNodeRed({
    httpAdminRoot: "/admin",
    httpNodeMiddleware: MIDDLEWARE,
    httpNodeCors: { origin: "http://page.test" },
  });
  const request = (path, options) => fetch(`${server.origin}/${path}`, options);

  it("answers as an http-in node does, and leaves other addresses alone", async () => {
    await server.deploy([
      ...flowWith({}, {}),
      { ...place, id: "in", type: "http in", method: "get", url: "/camera.txt", wires: [["out"]] },
      { ...place, id: "out", type: "http response" },
    ]);
    const headers = { cookie: "key=open" };
    for (const path of ["camera.txt", "camera.jpg", "camera.mjpg"]) {
      for (const [tail, options, status, origin] of [
        ["", {}, 401, null],
        ["", { method: "HEAD" }, 401, null],
        ["", { headers }, 200, "http://page.test"],
        ["/", { headers }, 200, "http://page.test"],
        ["?fail=1", { headers }, 500, null],
      ]) {
        const answer = await request(path + tail, options);
        assert.deepEqual(
          [answer.status, answer.headers.get("access-control-allow-origin"), answer.headers.get("x-route")],
          [status, origin, `/${path}`],
          path + tail,
        );
        if (status === 500) assert.equal(await answer.text(), "Internal Server Error");
        else await answer.body?.cancel();
      }
    }
    await eventually(() => /camera.jpg failed .*the list of users is gone/.test(server.log()));
    const typeOf = async (path) => (await request(path, { method: "HEAD", headers })).headers.get("content-type");
    assert.match(await typeOf("camera.mjpg"), /^multipart\/x-mixed-replace/);
    assert.equal(await typeOf("camera.jpg"), "image/jpeg");
    assert.equal((await request("other.jpg")).status, 404);
  });
});

for (const login of ["", "me:password@"]) {
  describe(`a stream ${login ? "behind a login" : "that is open to all"}`, () => {
    needs("ffmpeg");
    const server = useNodeRed(login ? { httpNodeAuth: LOGIN, httpNodeRoot: "/api" } : {});
    const openPage = useBrowser();
    const cleanUp = useCleanup();
    const addressOf = (path) => `${server.origin.replace("//", `//${login}`)}${login && "/api"}${path}`;
    const request = (path) =>
      new Promise((resolve, reject) =>
        cleanUp(
          (
            (sent) => () =>
              sent.destroy()
          )(get(addressOf(path), resolve).on("error", reject)),
        ),
      );

    async function watch() {
      const [response, splitter] = [await request("/camera.mjpg"), new MjpegSplitter()];
      const viewer = { pictures: [], hasEnded: false, response };
      response.on("data", (bytes) => viewer.pictures.push(...splitter.push(bytes))).on("error", () => {});
      response.on("close", () => Object.assign(viewer, { hasEnded: true }));
      return viewer;
    }

    it("plays in ffmpeg and in Chromium, also through a deploy", async () => {
      await server.deploy(flowWith({}, {}));
      const line = `-v error -i ${addressOf("/camera.mjpg")} -frames:v 5 -vsync 0 -f framecrc -`;
      const { stdout } = await promisify(execFile)("ffmpeg", line.split(" "));
      assert.ok(new Set(stdout.match(/0x\w+/g)).size > 2, stdout);

      const page = await openPage(addressOf("/camera.jpg"));
      await page.evaluate(`document.images[0].src = location.origin + location.pathname.replace("jpg", "mjpg")`);
      const moves = async () => {
        const looks = new Set();
        await eventually(async () => looks.add((await page.screenshot()).toString("base64")).size > 3);
      };
      await moves();
      await server.deploy(flowWith({}, { quality: 60 }));
      await moves();
    });

    if (login) {
      it("refuses a stranger", async () => {
        await server.deploy(flowWith({}, {}));
        for (const ending of ["mjpg", "jpg"])
          assert.equal((await fetch(`${server.origin}/api/camera.${ending}`)).status, 401);
      });
      return;
    }

    it("shows all viewers the same pictures, and refuses one too many", async () => {
      await server.deploy(flowWith({}, {}));
      const viewers = await Promise.all(Array.from({ length: MOST_VIEWERS }, watch));
      assert.equal((await request("/camera.mjpg")).statusCode, 503);
      viewers[0].response.pause();
      await eventually(() => viewers[1].pictures.length > 10);
      assert.ok(viewers[2].pictures.some((picture) => picture.equals(viewers[1].pictures[5])));
    });

    it("gives a viewer that has stalled fewer pictures, not all the old ones", async function () {
      if (process.platform !== "linux") this.skip();
      await server.deploy(flowWith({}, { maxRate: 30, quality: 100 }));
      const [stalled, quick] = [await watch(), await watch()];
      stalled.response.pause();
      await eventually(() => quick.pictures.length > 90);
      stalled.response.resume();
      await sleep(300);
      assert.ok(
        stalled.pictures.length < quick.pictures.length - 30,
        `${stalled.pictures.length} of ${quick.pictures.length}`,
      );
    });

    it("says so in the picture when the camera is blind, and when the node is gone", async () => {
      const brightnessOf = async (file) => (await sharp(file).stats()).channels[1];
      await server.deploy(flowWith({ scene: false }, {}));
      const viewer = await watch();
      const blind = await brightnessOf(await eventually(() => viewer.pictures[0]));
      assert.ok(blind.mean < 50 && blind.max > 200, JSON.stringify(blind));

      await server.deploy(flowWith({}, {}));
      await eventually(async () => (await brightnessOf(viewer.pictures.at(-1))).mean > 80);
      await server.deploy(flowWith({}));
      await eventually(() => viewer.hasEnded);
      assert.ok((await brightnessOf(viewer.pictures.at(-1))).mean < 50);
      for (const ending of ["mjpg", "jpg"]) assert.equal((await request(`/camera.${ending}`)).statusCode, 404);
    });

    it("keeps the camera tracking only while it is watched", async () => {
      await server.deploy(flowWith({}, {}));
      const stateIs = (state) =>
        eventually(async () => (await server.json("avrcam/cameras/camera/live")).status.state === state);
      await stateIs("ready");
      const { response } = await watch();
      await stateIs("tracking");
      response.destroy();
      await stateIs("ready");
    });

    it("names the node that has its path already", async () => {
      await server.deploy(flowWith({}, { name: "belt" }, { path: "Camera.mjpg" }));
      await eventually(() => /"belt" has the path \/Camera already/.test(server.log()));
      assert.equal((await request("/camera.jpg")).statusCode, 200);
    });
  });
}
