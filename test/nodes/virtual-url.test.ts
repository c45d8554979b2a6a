import assert from "node:assert/strict";
import { createServer } from "node:http";
import { jpeg, red, twoBoxes } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { listen, useCleanup } from "../support/machine";
import { useRunningClock } from "../support/running-clock";
import { eventually } from "../support/waiting";

describe("avrcam-virtual, looking at an address", () => {
  const flows = useFlows();
  const cleanUp = useCleanup();
  const clock = useRunningClock();
  let file;
  before(async () => {
    file = await jpeg(twoBoxes());
  });

  async function watch(handle, settings = {}, credentials = {}) {
    const requests = [];
    const server = createServer((request, response) => handle(request, response, requests.push(request)));
    const url = `http://127.0.0.1:${await listen(server)}/camera?token=secret`;
    cleanUp(() => server.close().closeAllConnections());
    const nodes = { virtual: { source: "url", url, pollInterval: 20, ...settings }, track: {} };
    return { requests, ...(await flows.load({ engine: "precise", colors: [red] }, nodes, { virtual: credentials })) };
  }

  function stream(response) {
    response.writeHead(200, { "content-type": "multipart/x-mixed-replace; boundary=frame" });
    const part = Buffer.concat([Buffer.from("--frame\r\nContent-Type: image/jpeg\r\n\r\n"), file, Buffer.from("\r\n")]);
    const timer = setInterval(() => response.write(part), 20);
    response.on("close", () => clearInterval(timer));
  }

  it("reads a multipart stream on one connection, and closes it at a deploy", async () => {
    const { virtual, requests } = await watch((_, response) => stream(response));
    await eventually(() => virtual.output.length >= 5);
    assert.deepEqual([virtual.output[4].payload.objects[0].x, virtual.output[4].image, requests.length], [40, file, 1]);
    await flows.unload();
    await eventually(() => requests[0].socket.destroyed);
  });

  it("polls a JPEG, with the node's credentials", async () => {
    const { virtual, requests } = await watch(
      ({ headers }, response) => (headers.authorization ? response.end(file) : response.writeHead(401).end()),
      {},
      { user: "me", password: "pä:ss" },
    );
    await eventually(() => virtual.output.length >= 3);
    assert.equal(requests[2].headers.authorization, `Basic ${Buffer.from("me:pä:ss").toString("base64")}`);
  });

  it("keeps one id for an object in a JPEG that is polled more slowly than it would go stale", async () => {
    const { track } = await watch((_, response) => response.end(file), { pollInterval: 2300 });
    for (const count of [1, 2, 3]) {
      if (count > 1) clock.skip(2300);
      await eventually(() => track.output.length === count);
    }
    assert.deepEqual(
      track.output.map(({ payload }) => payload.objects[0]?.id),
      [1, 1, 1],
    );
    assert.deepEqual(
      track.events.map(({ payload }) => payload.event),
      ["appeared"],
    );
  });

  it("empties the view when the stream dies, and comes back by itself", async () => {
    let isUp = true;
    const { track, requests } = await watch(
      (request, response) => (isUp ? stream(response) : request.socket.destroy()),
      { staleAfter: 200 },
    );
    const inView = () => track.output.at(-1)?.payload.objects.length;
    await eventually(() => inView() === 1);
    isUp = false;
    requests[0].socket.destroy();
    await eventually(() => inView() === 0);
    isUp = true;
    await eventually(() => inView() === 1);
  });

  for (const [what, answer, message] of [
    ["a refused login", (response) => response.writeHead(401).end(), /refused the login/],
    ["a missing page", (response) => response.writeHead(404).end(), /HTTP 404/],
    ["a login page", (response) => response.end("<html><title>Log in</title>"), /HTML page titled "Log in"/],
    [
      "a redirect to another host",
      (response) => response.writeHead(302, { location: "http://camera.invalid/a" }).end(),
      /redirects to/,
    ],
    [
      "a file that is too large",
      (response) => response.writeHead(200, { "content-length": 1e9 }).flushHeaders(),
      /over 64 MB/,
    ],
  ]) {
    it(`tells of ${what} once, and keeps the address's query to itself`, async () => {
      const { errors, requests } = await watch((_, response) => answer(response));
      await clock.hurry(200, () => requests.length >= 3);
      assert.equal(errors.length, 1);
      assert.match(errors[0].error.message, message);
      assert.doesNotMatch(errors[0].error.message, /secret/);
      await eventually(() => requests[0].socket.destroyed);
    });
  }

  for (const url of ["", "file:///picture.jpg"]) {
    it(`refuses the address "${url}"`, async () => {
      const { errors } = await watch(() => {}, { url });
      assert.match((await eventually(() => errors[0])).error.message, /url must be/);
    });
  }
});
