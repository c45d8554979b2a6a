import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { jpegOf, taughtColors } from "./jpeg.mjs";
import { heading, ms, report } from "./measure.mjs";

const SECONDS = { warmUp: 3, timed: 3 };
const [RATE, KEPT_UP] = [30, 0.97];
// In a process of its own, so that its work is not counted. It streams the JPEG that it is given to each client.
const SERVER = `
  const file = require("fs").readFileSync(0);
  const part = Buffer.concat([Buffer.from("--b\\r\\nContent-Type: image/jpeg\\r\\n\\r\\n"), file, Buffer.from("\\r\\n")]);
  const server = require("http").createServer((request, response) => {
    response.writeHead(200, { "Content-Type": "multipart/x-mixed-replace; boundary=b" });
    let due = performance.now() + Math.random() * 1000 / ${RATE};
    const next = () => setTimeout(() => response.destroyed || (response.write(part), next()), (due += 1000 / ${RATE}) - performance.now());
    next();
  }).listen(0, "127.0.0.1", () => console.log(server.address().port));
`;

/** Linux only. */
const mainThreadMs = () => Number.parseInt(readFileSync(`/proc/self/task/${process.pid}/schedstat`, "utf8"), 10) / 1e6;

async function measure(nodeRed, count, colors, url) {
  const line = { type: "avrcam-zone", shape: "line", points: "[[0.5, 0], [0.5, 1]]" };
  const cameras = Array(count).fill({ engine: "precise", colors });
  await nodeRed.deploy(cameras, "avrcam-track", [{ type: "avrcam-virtual", source: "url", url }, line]);
  await sleep(1000 * SECONDS.warmUp);
  let frames = 0;
  const note = () => frames++;
  nodeRed.on("msg", note);
  const [mainBefore, allBefore] = [mainThreadMs(), process.cpuUsage()];
  await sleep(1000 * SECONDS.timed);
  const [main, { user, system }] = [mainThreadMs() - mainBefore, process.cpuUsage(allBefore)];
  nodeRed.off("msg", note);
  return { rate: frames / SECONDS.timed / count, main: main / frames, all: (user + system) / 1000 / frames };
}

export async function benchCameras(nodeRed, [{ vga }]) {
  heading("MJPEG cameras of 640 × 480 at 30 a second, each with a taught color, a track node and a zone");
  const server = spawn(process.execPath, ["-e", SERVER]);
  server.stdin.end(await jpegOf(vga));
  const url = `http://127.0.0.1:${Number(await once(server.stdout, "data"))}/`;
  const colors = taughtColors(vga).slice(0, 1);
  let { rate, main, all } = await measure(nodeRed, 4, colors, url);
  const share = `${ms(main)} of ${ms(all)} a frame: ${((100 * main) / all).toFixed(0)}%`;
  report("the main thread, with four cameras", share, "33%", main <= all / 3);
  let count = 4;
  while (rate >= KEPT_UP * RATE) {
    count += 2;
    ({ rate } = await measure(nodeRed, count, colors, url));
  }
  report("cameras that are kept at 30 a second", `${count - 2}; ${count} get ${rate.toFixed(1)} a second`);
  await nodeRed.deploy([]);
  server.kill();
}
