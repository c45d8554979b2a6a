import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { createServer, get, request as send } from "node:http";
import { pipeline } from "node:stream";
import { promisify } from "node:util";
import sharp from "sharp";
import { MOST_VIEWERS } from "../../src/stream/broadcast";
import { MjpegSplitter } from "../../src/vision/formats/mjpeg-splitter";
import { editorLoaded, useBrowser } from "../support/browser";
import { deviceOnTcp, makeDevice } from "../support/devices";
import { paint, red } from "../support/fixtures";
import { listen, needs, useCleanup } from "../support/machine";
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
      [({ path, cookies }, response, next) => (!path.startsWith("/door") || cookies.key === "open" ? next() : response.sendStatus(401))],
    ],
  ]`,
});

const WITH_LOGIN = { httpNodeAuth: LOGIN, httpNodeRoot: "/api" };
const WITH_MIDDLEWARE = {
  httpAdminRoot: "/admin",
  httpNodeMiddleware: MIDDLEWARE,
  httpNodeCors: { origin: "http://page.test" },
};

/** Serves `origin` under a path, and nothing beside it, as Home Assistant does. */
const proxyFor = (origin, prefix) =>
  createServer((request, response) => {
    if (!request.url.startsWith(`${prefix}/`)) return response.writeHead(404).end();
    const { method, headers } = request;
    const onward = send(origin + request.url.slice(prefix.length), { method, headers }, (answer) =>
      pipeline(answer, response.writeHead(answer.statusCode, answer.headers), () => {}),
    );
    request.pipe(onward).on("error", () => response.destroy());
  });

describe("a stream", () => {
  needs("ffmpeg");
  const openPage = useBrowser();
  const cleanUp = useCleanup();

  for (const login of ["", "me:password@"]) {
    describe(login ? "behind a login" : "that is open to all", () => {
      const server = useNodeRed(login ? WITH_LOGIN : WITH_MIDDLEWARE);
      const addressOf = (path) => `${server.origin.replace("//", `//${login}`)}${login && "/api"}${path}`;
      const request = (path) =>
        new Promise((resolve, reject) => {
          const sent = get(addressOf(path), resolve).on("error", reject);
          cleanUp(() => sent.destroy());
        });
      const stateIs = (state) =>
        eventually(async () => (await server.json("avrcam/cameras/camera/live")).status.state === state);

      async function watch(path = "/camera") {
        const [response, splitter] = [await request(`${path}.mjpg`), new MjpegSplitter()];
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

      it("has an address in its form that answers, also under a proxy's path", async () => {
        await server.deploy(flowWith({}, {}));
        const proxy = proxyFor(server.origin, "/ingress/abc");
        const front = `http://127.0.0.1:${await listen(proxy)}/ingress/abc`;
        cleanUp(() => proxy.close().closeAllConnections());
        const page = await editorLoaded(await openPage(server.url.replace(server.origin, front)));
        await page.evaluate(() => RED.editor.edit(RED.nodes.node("stream0")));
        const address = await page.locator("#avrcam-stream-address input").inputValue();
        assert.equal(address, `${front}${login && "/api"}/camera.mjpg`);
        const answer = await fetch(address, {
          method: "HEAD",
          headers: { authorization: `Basic ${btoa("me:password")}` },
        });
        assert.equal(answer.status, 200);
      });

      if (login) {
        it("refuses a stranger", async () => {
          await server.deploy(flowWith({}, {}));
          for (const ending of ["mjpg", "jpg"])
            assert.equal((await fetch(`${server.origin}/api/camera.${ending}`)).status, 401);
        });
        return;
      }

      it("answers as an http-in node does, and leaves other addresses alone", async () => {
        await server.deploy([
          ...flowWith({}, { path: "door" }),
          { ...place, id: "in", type: "http in", method: "get", url: "/door.txt", wires: [["out"]] },
          { ...place, id: "out", type: "http response" },
        ]);
        const ask = (path, options) => fetch(addressOf(`/${path}`), options);
        const headers = { cookie: "key=open" };
        for (const path of ["door.txt", "door.jpg", "door.mjpg"]) {
          for (const [tail, options, status, origin] of [
            ["", {}, 401, null],
            ["", { method: "HEAD" }, 401, null],
            ["", { headers }, 200, "http://page.test"],
            ["/", { headers }, 200, "http://page.test"],
            ["?fail=1", { headers }, 500, null],
          ]) {
            const answer = await ask(path + tail, options);
            assert.deepEqual(
              [answer.status, answer.headers.get("access-control-allow-origin"), answer.headers.get("x-route")],
              [status, origin, `/${path}`],
              path + tail,
            );
            if (status === 500) assert.equal(await answer.text(), "Internal Server Error");
            else await answer.body?.cancel();
          }
        }
        await eventually(() => /door.jpg failed .*the list of users is gone/.test(server.log()));
        const typeOf = async (path) => (await ask(path, { method: "HEAD", headers })).headers.get("content-type");
        assert.match(await typeOf("door.mjpg"), /^multipart\/x-mixed-replace/);
        assert.equal(await typeOf("door.jpg"), "image/jpeg");
        assert.equal((await ask("other.jpg")).status, 404);
      });

      it("waits for an AVRcam's first frame before it gives one picture, and also answers if there is none", async () => {
        const device = makeDevice();
        const bridge = await deviceOnTcp(device);
        cleanUp(() => bridge.stop().then(() => device.powerOff()));
        const camera = { connection: "tcp", host: "127.0.0.1", port: bridge.port, colors: [red] };
        // Another quality makes a new stream node, and leaves the camera connected.
        const showsBox = async (quality) => {
          await server.deploy(flowWith(camera, { path: "real", quality }), "nodes");
          await stateIs("ready");
          const pixels = await sharp(Buffer.concat(await (await request("/real.jpg")).toArray()))
            .raw()
            .toBuffer();
          return pixels.some((level, index) => index % 3 === 0 && level - pixels[index + 1] > 80);
        };
        assert.equal(await showsBox(80), true);
        device.sees(paint([]));
        assert.equal(await showsBox(90), false);
      });

      it("shows all viewers the same pictures, and refuses one too many", async () => {
        // A path of its own, where no viewer of an earlier test still holds a place.
        await server.deploy(flowWith({}, { path: "crowd" }));
        const viewers = await Promise.all(Array.from({ length: MOST_VIEWERS }, () => watch("/crowd")));
        assert.equal((await request("/crowd.mjpg")).statusCode, 503);
        viewers[0].response.pause();
        const before = viewers[1].pictures.length;
        await eventually(() => viewers[1].pictures.length > before + 10);
        await eventually(() =>
          viewers[2].pictures.some((picture) =>
            viewers[1].pictures.slice(before + 5).some((other) => other.equals(picture)),
          ),
        );
      });

      it("gives a viewer that has stalled fewer pictures, not all the old ones", async function () {
        if (process.platform !== "linux") this.skip();
        await server.deploy(flowWith({}, { maxRate: 30, quality: 100 }));
        const [stalled, quick] = [await watch(), await watch()];
        stalled.response.pause();
        await eventually(() => quick.pictures.length > 90);
        const missed = quick.pictures.length;
        stalled.response.resume();
        await eventually(() =>
          quick.pictures.slice(missed).some((picture) => stalled.pictures.at(-1)?.equals(picture)),
        );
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
});
