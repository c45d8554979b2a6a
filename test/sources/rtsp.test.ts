import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { ROOT } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { freePort, listen, needs, needsLinux, startProgram, useCleanup } from "../support/machine";
import { captureProcessesOf, commandOf, startRtspCamera } from "../support/programs";
import { useRunningClock } from "../support/running-clock";
import { eventually } from "../support/waiting";

const PASSWORD = "50%a^b#c'd/e@f";
const BALL = { name: "red", hue: [340, 20], saturation: [50, 100], value: [40, 100] };

describe("an RTSP camera, with the real ffmpeg", function () {
  this.timeout(90_000);
  needsLinux();
  needs("ffmpeg");
  needs("gst-inspect-1.0");
  const flows = useFlows();
  const cleanUp = useCleanup();
  const clock = useRunningClock();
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
    timeout: 60_000,
    staleAfter: 30_000,
    url: `rtsp://viewer:${password}@127.0.0.1:${port}/live`,
  });
  const load = (settings) => flows.load({ engine: "precise", colors: [BALL] }, { virtual: settings, track: {} });
  const sees = ({ track }, count) => eventually(() => track.output.at(-1)?.payload.objects.length === count, 40_000);

  it("heals when it is killed and restarted, and when it is frozen, and shows its password nowhere", async () => {
    let camera = await startCamera();
    const flow = await load(sourceOf());
    await sees(flow, 1);
    assert.doesNotMatch(captureProcessesOf().map(commandOf).join(), /viewer|a%5Eb|a\^b/);
    const told = flow.errors.length;
    await camera.stop("SIGKILL");
    await sees(flow, 0);
    camera = await startCamera();
    await sees(flow, 1);
    process.kill(camera.pid, "SIGSTOP");
    await clock.hurry(5000, () => flow.errors.length === told + 2);
    await sees(flow, 0);
    process.kill(camera.pid, "SIGCONT");
    await sees(flow, 1);
    assert.match(
      flow.errors.at(-1).error.message,
      /^AvrcamError: rtsp:\/\/127.0.0.1:\d+\/live sent no picture for 60 s/,
    );
    assert.deepEqual([flow.errors.length, /viewer|a%5Eb|a\^b/.test(JSON.stringify(flow.errors))], [told + 2, false]);
  });

  it("plays if it speaks only UDP, and leaves no process at whichever step a deploy comes", async () => {
    await startCamera("UDP");
    for (const step of [() => {}, () => eventually(() => captureProcessesOf().length > 0), (flow) => sees(flow, 1)]) {
      await step(await load(sourceOf()));
      await flows.unload();
      await eventually(() => captureProcessesOf().length === 0);
    }
  });

  it("is left alone for 10 minutes after it has refused a wrong password", async () => {
    await startCamera();
    const { errors } = await load(sourceOf("wrong"));
    assert.match((await eventually(() => errors[0])).error.message, /refused the login/);
    await eventually(() => clock.hasWaitOf(600_000));
    assert.doesNotMatch(captureProcessesOf().map(commandOf).join(), /ffmpeg/);
  });

  it("leaves no process when ours is killed while the camera is silent", async () => {
    const silent = createServer((socket) => socket.on("error", () => {}).resume());
    cleanUp(() => silent.close());
    await listen(silent, port);
    const script = `require("./src").openCamera(${JSON.stringify(sourceOf())})`;
    const ours = startProgram(process.execPath, ["--require", "tsx/cjs", "-e", script], { cwd: ROOT });
    cleanUp(() => ours.stop("SIGKILL"));
    await once(silent, "connection");
    await eventually(() => captureProcessesOf(ours.pid).length === 2);
    const started = captureProcessesOf(ours.pid);
    await ours.stop("SIGKILL");
    await eventually(() => started.every((id) => commandOf(id) === ""));
  });
});
