import assert from "node:assert/strict";
import { createServer } from "node:http";
import { VirtualDevice } from "../src/virtual-cam/device/device";
import { DEFAULT_COLORS } from "../src/vision/color/color";
import { deviceOnSerial, deviceOnTcp, makeDevice } from "./support/devices";
import { jpeg, paint, RED, red } from "./support/fixtures";
import { listen, needs, startPtyPair, useCleanup, useFolder } from "./support/machine";
import { example, useNodeRed, WITH_PROBES } from "./support/node-red";
import { eventually, never } from "./support/waiting";

const BALL = paint([[100, 60, 20, 20, RED]]);
const NO_BALL = paint([]);

describe('"Follow a ball", in a real Node-RED', function () {
  this.timeout(90_000);
  needs("socat");
  const server = useNodeRed(WITH_PROBES);
  const cleanUp = useCleanup();
  const file = useFolder();
  const original = example("Follow a ball");
  const idOf = (wanted) => original.find(({ type }) => type === wanted).id;
  const [tab, camera, track] = ["tab", "avrcam-config", "avrcam-track"].map(idOf);
  const place = { z: tab, x: 0, y: 0, wires: [] };
  const sourceNode = (settings) => ({ id: "source", type: "avrcam-virtual", camera, ...place, ...settings });

  const colors = [{ ...DEFAULT_COLORS[0], size: 6.5 }];
  const flowWith = (settings, nodes) => [
    ...original.map((node) => (node.id === camera ? { ...node, colors, ...settings } : node)),
    { id: "slow", type: "slow-close", ...place },
    ...nodes,
  ];
  const lastTold = () => server.seen("motors").at(-1)?.payload;
  const drives = () => eventually(() => lastTold()?.left || lastTold()?.right);
  async function stops() {
    await eventually(() => lastTold()?.left === 0 && lastTold().right === 0);
    await never(() => lastTold().left !== 0 || lastTold().right !== 0);
  }
  const problem = async () => (await server.json(`avrcam/cameras/${camera}/live`)).status.problem;

  /** A camera on the network. `world.answer` replaces its stream. */
  async function startStream() {
    const files = new Map([
      [BALL, await jpeg(BALL)],
      [NO_BALL, await jpeg(NO_BALL)],
    ]);
    const world = {
      picture: BALL,
      part: () => files.get(world.picture),
      cutOff: files.get(BALL).subarray(0, -200),
      answer: undefined,
    };
    const http = createServer((_, response) => {
      if (world.answer) return world.answer(response);
      response.writeHead(200, { "content-type": "multipart/x-mixed-replace; boundary=frame" });
      const timer = setInterval(() => response.write(world.part()), 50);
      response.on("close", () => clearInterval(timer));
    });
    cleanUp(() => http.close().closeAllConnections());
    const url = `http://127.0.0.1:${await listen(http)}/`;
    return Object.assign(world, { url, cut: () => http.closeAllConnections() });
  }

  /** Each gives a flow, and a function that changes what its camera sees. */
  const CAMERAS = {
    async serial() {
      const device = makeDevice(VirtualDevice);
      const socat = await startPtyPair(file("host"), file("camera"));
      cleanUp(() => socat.stop());
      cleanUp(await deviceOnSerial(device, file("camera")));
      cleanUp(() => device.powerOff());
      device.sees(BALL);
      return [flowWith({ connection: "serial", path: file("host") }, []), device.sees];
    },
    async virtual() {
      const world = await startStream();
      world.answer = (response) => response.end(world.part());
      const fetching = [
        { id: "tick", type: "inject", ...place, repeat: "0.1", props: [], wires: [["fetch"]] },
        { id: "fetch", type: "http request", ...place, url: world.url, method: "GET", ret: "bin", wires: [["source"]] },
      ];
      return [
        flowWith({ engine: "firmware" }, [...fetching, sourceNode({})]),
        (picture) => Object.assign(world, { picture }),
      ];
    },
    async URL() {
      const world = await startStream();
      const flow = flowWith({ engine: "precise" }, [sourceNode({ source: "url", url: world.url })]);
      return [flow, (picture) => Object.assign(world, { picture })];
    },
  };

  for (const [kind, start] of Object.entries(CAMERAS)) {
    it(`stops for a ball that leaves during any kind of deploy, on a ${kind} camera`, async () => {
      let [flow, show] = await start();
      await server.deploy(flow);
      for (const [deploy, changed] of [
        ["full", track],
        ["flows", track],
        ["nodes", track],
        ["nodes", idOf("function")],
      ]) {
        show(BALL);
        await drives();
        flow = flow.map((node) =>
          node.id === changed || node.id === "slow" ? { ...node, name: `${node.name}+` } : node,
        );
        const deployed = server.deploy(flow, deploy);
        await eventually(() => server.log().includes("closing slowly"));
        show(NO_BALL);
        await deployed;
        await stops();
      }
    });
  }

  const sceneBall = (since) => server.seen("motors", since).filter(({ payload }) => payload.left || payload.right);

  it("never chases the built-in scene while its source is set up wrong, or is deployed beside a slow node", async () => {
    const flow = flowWith({}, [sourceNode({ source: "url", url: `$\{AVRCAM_UNSET}` })]);
    await server.deploy(flow);
    await stops();
    assert.match(await problem(), /AVRCAM_UNSET, which is not set/);
    await eventually(() => server.statusOf(track) === "red: no picture");
    assert.deepEqual(sceneBall(), []);
    const changed = flow.map((node) =>
      node.id === "source" || node.id === "slow" ? { ...node, name: "changed" } : node,
    );
    const before = server.mark();
    await server.deploy(changed, "nodes");
    assert.match(server.log(before), /closing slowly/);
    assert.deepEqual(sceneBall(before), []);
    await server.deploy(flowWith({}, []), "nodes");
    await drives();
  });

  it("calls the built-in scene a demo, and has no picture instead if told so, or once taught on its own", async () => {
    await server.deploy(flowWith({}, []));
    await eventually(() => server.statusOf(track) === "blue: demo: 1 in view");
    const post = (route, body) => server.json(`avrcam/cameras/${camera}/${route}`, { body });
    await post("picture", await jpeg(BALL));
    await post("command", {
      command: "teach",
      argument: { name: "red", region: { x: 105, y: 65, width: 9, height: 9 } },
    });
    await post("picture/end", {});
    await stops();
    await eventually(() => server.statusOf(track) === "red: no picture");
    for (const engine of ["precise", "firmware"]) {
      await server.deploy(flowWith({ scene: false, engine }, []));
      await stops();
      await eventually(() => server.statusOf(track) === "red: no picture");
      assert.deepEqual(sceneBall(), []);
      assert.match(await problem(), /nothing to look at/);
    }
    await server.deploy(flowWith({ scene: false }, [sourceNode({ source: "scene" })]));
    await drives();
  });

  it("lets a later page take a camera over, tells the earlier one, and keeps the feed through a slow deploy", async () => {
    const [ball, noBall] = [await jpeg(BALL), await jpeg(NO_BALL)];
    const show = (page, body) => server.json(`avrcam/cameras/${camera}/picture?page=${page}`, { body });
    await server.deploy(flowWith({}, []));
    assert.deepEqual(
      [await show("a", ball), await show("b", noBall), await show("a", ball)],
      [{}, {}, { takenOver: true }],
    );
    await server.json(`avrcam/cameras/${camera}/picture/end?page=a`, { body: {} });
    // A page goes on sending through a deploy. One that falls silent for 3 s has left.
    let isOpen = true;
    const sending = eventually(() => show("b", noBall).then(() => !isOpen));
    await server.deploy(flowWith({}, []));
    await stops();
    isOpen = false;
    await sending;
    assert.deepEqual(sceneBall(), []);
    await server.json(`avrcam/cameras/${camera}/picture/end?page=b`, { body: {} });
    await drives();
  });

  const refuse = (answer) => (world) => Object.assign(world, { answer }).cut();
  const FAILURES = {
    "is cut": [refuse((response) => response.destroy()), /cannot be read|ended its stream/],
    "wants a login": [refuse((response) => response.writeHead(401).end()), /login/],
    "sends a web page": [refuse((response) => response.end("<html><title>Busy</title>")), /HTML page/],
    "falls silent": [(world) => Object.assign(world, { part: () => "" }), /No picture has come/],
    "sends damaged pictures": [(world) => Object.assign(world, { part: () => world.cutOff }), /JPEG is/],
  };
  for (const engine of ["firmware", "precise"]) {
    it(`stops, tells why and goes on, for each way that a stream fails, on the ${engine} engine`, async () => {
      const world = await startStream();
      const healthy = { ...world };
      await server.deploy(flowWith({ engine }, [sourceNode({ source: "url", url: world.url, staleAfter: 900 })]));
      for (const [failure, [fail, cause]] of Object.entries(FAILURES)) {
        Object.assign(world, healthy);
        await drives();
        fail(world);
        await stops();
        await eventually(async () => cause.test(await problem())).catch(() =>
          assert.fail(`${failure}: ${server.log()}`),
        );
        await eventually(() => [track, "source"].every((id) => server.statusOf(id) === "red: no picture"));
      }
    });
  }

  it("stops at once when a stream is cut, however long a picture may stay in view", async () => {
    const world = await startStream();
    await server.deploy(
      flowWith({ engine: "firmware" }, [sourceNode({ source: "url", url: world.url, staleAfter: 0 })]),
    );
    await drives();
    refuse((response) => response.destroy())(world);
    await stops();
  });

  it("stops when the program that sends pictures has ended", async () => {
    const payload = (await jpeg(BALL)).toString("base64");
    const once = {
      id: "once",
      type: "inject",
      ...place,
      once: true,
      repeat: "",
      payload,
      payloadType: "str",
      wires: [["source"]],
    };
    await server.deploy(flowWith({}, [once, sourceNode({})]));
    await drives();
    await stops();
    assert.match(await problem(), /No picture has come to "the messages source" for 2 s/);
    await eventually(() => server.statusOf(track) === "red: no picture");
  });

  it("leaves the port alone while only a disabled flow uses the camera", async () => {
    const device = makeDevice(VirtualDevice);
    const bridge = await deviceOnTcp(device);
    cleanUp(() => bridge.stop());
    cleanUp(() => device.powerOff());
    const flow = flowWith({ connection: "tcp", host: "127.0.0.1", port: bridge.port, colors: [red] }, []);
    const disabled = flow.map((node) => (node.id === tab ? { ...node, disabled: true } : node));
    await server.deploy(disabled);
    await never(() => bridge.isConnected());
    await server.deploy(flow, "flows");
    await drives();
    await server.deploy(disabled, "flows");
    await eventually(() => !bridge.isConnected());
    await server.deploy(flow, "flows");
    await drives();
  });
});
