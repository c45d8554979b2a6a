import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { useFlows } from "../support/flows";
import { freePort, needs, useCleanup } from "../support/machine";
import { startNodeRed } from "../support/node-red";
import { captureProcessesOf, commandOf, startRtspCamera } from "../support/programs";
import { eventually } from "../support/waiting";

const PASSWORD = "50%a^b#c'd/e@f";
const BALL = { name: "red", hue: [340, 20], saturation: [50, 100], value: [40, 100] };

describe("an RTSP camera, with the real ffmpeg", function () {
  this.timeout(90_000);
  needs("ffmpeg");
  needs("gst-inspect-1.0");
  const flows = useFlows();
  const cleanUp = useCleanup();
  let port;

  async function startCamera(transport) {
    const camera = await startRtspCamera(port, PASSWORD, transport);
    cleanUp(() => camera.stop("SIGKILL"));
    return camera;
  }
  beforeEach(async () => {
    port = await freePort();
  });
  const sourceOf = (password = PASSWORD) => ({
    source: "url",
    url: `rtsp://viewer:${password}@127.0.0.1:${port}/live`,
  });
  const load = (settings) => flows.load({ engine: "precise", colors: [BALL] }, { virtual: settings, track: {} });
  const sees = ({ track }, count) => eventually(() => track.output.at(-1)?.payload.objects.length === count, 40_000);

  it("heals when it is killed and restarted, and when it is frozen, and shows its password nowhere", async () => {
    let camera = await startCamera();
    const flow = await load({ ...sourceOf(), timeout: 5000 });
    await sees(flow, 1);
    assert.doesNotMatch(captureProcessesOf().map(commandOf).join(), /viewer|a%5Eb|a\^b/);
    const told = flow.errors.length;
    await camera.stop("SIGKILL");
    await sees(flow, 0);
    camera = await startCamera();
    await sees(flow, 1);
    process.kill(camera.pid, "SIGSTOP");
    await sees(flow, 0);
    await eventually(() => flow.errors.length === told + 2);
    process.kill(camera.pid, "SIGCONT");
    await sees(flow, 1);
    assert.match(
      flow.errors.at(-1).error.message,
      /^AvrcamError: rtsp:\/\/127.0.0.1:\d+\/live sent no picture for 5 s/,
    );
    assert.deepEqual([flow.errors.length, /viewer|a%5Eb|a\^b/.test(JSON.stringify(flow.errors))], [told + 2, false]);
  });

  it("plays if it speaks only UDP", async () => {
    await startCamera("UDP");
    await sees(await load(sourceOf()), 1);
  });

  it("is asked three times with a wrong password, and then left alone", async () => {
    await startCamera();
    const { errors } = await load(sourceOf("wrong"));
    assert.match((await eventually(() => errors[0])).error.message, /refused the login/);
    let quietSince = Date.now();
    await eventually(() => {
      if (captureProcessesOf().some((id) => commandOf(id).includes("ffmpeg"))) quietSince = Date.now();
      return Date.now() - quietSince > 3000;
    });
  });

  it("leaves no process after 100 redeploys", async () => {
    await startCamera();
    for (let count = 0; count < 100; count++) {
      const flow = await load(sourceOf());
      await (count % 50 === 0 ? sees(flow, 1) : sleep(count % 40));
      await flows.unload();
    }
    await eventually(() => captureProcessesOf().length === 0);
  });

  it("leaves no process when Node-RED is killed while the camera is silent", async () => {
    const [camera, server] = await Promise.all([startCamera(), startNodeRed()]);
    cleanUp(() => server.stop());
    await server.deploy([
      { id: "tab", type: "tab" },
      { id: "camera", type: "avrcam-config", engine: "precise" },
      { id: "source", type: "avrcam-virtual", camera: "camera", z: "tab", x: 0, y: 0, wires: [], ...sourceOf() },
    ]);
    await eventually(async () => (await server.json("avrcam/cameras/camera/live")).status.hasPicture, 40_000);
    process.kill(camera.pid, "SIGSTOP");
    await sleep(500);
    const started = captureProcessesOf(server.pid);
    await server.stop("SIGKILL");
    assert.equal(started.length, 2);
    await eventually(() => started.every((id) => commandOf(id) === ""));
  });
});
