import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { openCamera } from "../../src";
import { red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { freePort, needs, needsLinux, useCleanup, useFolder } from "../support/machine";
import { startNodeRed } from "../support/node-red";
import { captureProcessesOf, commandOf, makeVideo, startRtspCamera } from "../support/programs";
import { eventually } from "../support/waiting";

describe("a video file", function () {
  this.timeout(60_000);
  needs("ffmpeg");
  const cleanUp = useCleanup();
  const file = useFolder();

  it("plays on after a gap of 12 s", async () => {
    const gap = ["-vf", "setpts=PTS+gte(N\\,3)*12/TB", "-vsync", "vfr"];
    execFileSync("ffmpeg", ["-v", "error", "-i", makeVideo(file("a.mkv"), 0.3), ...gap, file("b.mkv")]);
    const camera = openCamera({ source: "file", file: file("b.mkv"), loop: false, colors: [red] });
    cleanUp(() => camera.close());
    const [times, problems] = [[], []];
    camera.on("frame", ({ time, objects }) => objects.length > 0 && times.push(time));
    camera.on("problem", (problem) => problems.push(problem)).holdTracking();
    await eventually(() => /has ended/.test(camera.status().problem) || problems[0]);
    assert.deepEqual(problems, []);
    assert.ok(times.at(-1) - times[0] > 10_000, `${times}`);
  });
});

describe("an RTSP camera", function () {
  this.timeout(120_000);
  needsLinux();
  needs("ffmpeg");
  needs("gst-inspect-1.0");
  const flows = useFlows();
  const cleanUp = useCleanup();
  let port;

  async function startCamera() {
    port = await freePort();
    const camera = await startRtspCamera(port, "secret");
    cleanUp(() => camera.stop("SIGKILL"));
    return camera;
  }
  const sourceOf = () => ({ source: "url", url: `rtsp://viewer:secret@127.0.0.1:${port}/live` });

  it("leaves no process after 100 redeploys", async () => {
    await startCamera();
    for (let count = 0; count < 100; count++) {
      const flow = await flows.load({ engine: "precise" }, { virtual: sourceOf() });
      await (count % 50 === 0 ? eventually(() => flow.virtual.output[0]) : sleep(count % 40));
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
