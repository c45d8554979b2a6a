import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { heading, ms, report } from "./measure.mjs";
import { askOpenCv, hasOpenCv } from "./opencv.mjs";
import { HUES, imageOf } from "./photos.mjs";

const RATE = 25;
const SECONDS = { warmUp: 4, timed: 8 };
const COLORS = HUES.slice(0, 3);

/** The CPU time in ms of a process, with all its threads and its children. Linux only. */
export function cpuMsOf(pid = process.pid) {
  const tasks = readdirSync(`/proc/${pid}/task`).map((task) => `/proc/${pid}/task/${task}`);
  const children = tasks.flatMap((task) => readFileSync(`${task}/children`, "utf8").split(" ").filter(Boolean));
  const own = tasks.map((task) => Number.parseInt(readFileSync(`${task}/schedstat`, "utf8"), 10) / 1e6);
  return [...own, ...children.map(cpuMsOf)].reduce((sum, each) => sum + each);
}

/** A camera that pans over a photo, in H.264 as IP cameras send it. */
async function makeVideo(path, { original }, width, height) {
  const input = await imageOf(original).png().toBuffer();
  const pan = `loop=-1:1,scale=${1.25 * width}:${1.25 * height},crop=${width}:${height}:(iw-ow)*(1+sin(t))/2:(ih-oh)/2,setsar=1`;
  const coding = "-c:v libx264 -preset ultrafast -coder 1 -g 50 -pix_fmt yuv420p -colorspace bt709".split(" ");
  const length = [
    "-t",
    `${SECONDS.warmUp + SECONDS.timed + 2}`,
    "-b:v",
    `${Math.round(Math.sqrt(width * height) * 2.5)}k`,
  ];
  execFileSync("ffmpeg", ["-v", "error", "-r", `${RATE}`, "-i", "-", "-vf", pan, ...coding, ...length, path], {
    input,
  });
}

async function cpuPerFrame(nodeRed, file) {
  await nodeRed.deploy([{ engine: "precise", colors: COLORS }], "avrcam-track", [
    { type: "avrcam-virtual", source: "file", file },
  ]);
  await sleep(1000 * SECONDS.warmUp);
  let frames = 0;
  const count = () => frames++;
  nodeRed.on("msg", count);
  const [before, ownBefore] = [cpuMsOf(), process.cpuUsage()];
  await sleep(1000 * SECONDS.timed);
  const [all, { user, system }] = [cpuMsOf() - before, process.cpuUsage(ownBefore)];
  nodeRed.off("msg", count);
  await nodeRed.deploy([]);
  return { all: all / frames, own: (user + system) / 1000 / frames };
}

export async function benchVideo(nodeRed, [photo]) {
  heading(`H.264 at ${RATE} frames a second, with 3 hue ranges: the CPU time of all processes for a frame`);
  const folder = mkdtempSync(join(tmpdir(), "avrcam-bench-"));
  for (const [width, height, target] of [
    [640, 360, 0.9],
    [1920, 1080, 1.1],
  ]) {
    const file = join(folder, `${height}.mp4`);
    await makeVideo(file, photo, width, height);
    const { all, own } = await cpuPerFrame(nodeRed, file);
    const peer = hasOpenCv && askOpenCv({ job: "video", file, colors: COLORS, rate: RATE, ...SECONDS }, []);
    const beside = peer ? `, OpenCV ${ms(peer)}: ${(peer / all).toFixed(2)} times as fast` : "";
    report(
      `${width} × ${height}`,
      `${ms(all)}, of which ${ms(own)} in Node-RED${beside}`,
      peer && `${target}`,
      peer / all >= target,
    );
  }
  rmSync(folder, { recursive: true });
}
