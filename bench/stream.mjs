import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { heading, report } from "./measure.mjs";
import { HUES } from "./photos.mjs";

const SECONDS = { warmUp: 3, timed: 8 };
// In a process of their own, so that their work is not counted. Each line asks for the pictures that the first has had.
const VIEWERS = `
  let pictures = 0;
  const count = (bytes) => (pictures += bytes.latin1Slice().split("image/jpeg").length - 1);
  for (let index = 0; index < 6; index++)
    require("http").get(process.argv[1], (stream) => (index === 0 ? stream.on("data", count) : index < 5 && stream.resume()));
  process.stdin.on("data", () => console.log(pictures));
`;

async function measure(nodeRed, picture, maxRate) {
  const camera = { engine: "precise", colors: HUES.slice(0, 3) };
  const source = await nodeRed.deploy([camera], "avrcam-virtual", ["avrcam-track", { type: "avrcam-stream", maxRate }]);
  const viewers = spawn(process.execPath, ["-e", VIEWERS, `${nodeRed.origin}/camera.mjpg`]);
  async function play(seconds) {
    const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()];
    for (let frame = 1; frame <= 30 * seconds; frame++) {
      source.receive({ payload: picture });
      await sleep(Math.max(0, startedAt + (frame * 1000) / 30 - performance.now()));
    }
    viewers.stdin.write("\n");
    const pictures = Number(await once(viewers.stdout, "data"));
    const { user, system } = process.cpuUsage(cpuBefore);
    globalThis.gc?.();
    return { pictures, cpuMs: (user + system) / 1000, megabytes: process.memoryUsage.rss() / 1e6 };
  }
  const [before, after] = [await play(SECONDS.warmUp), await play(SECONDS.timed)];
  viewers.kill();
  const [rate, share] = [(after.pictures - before.pictures) / SECONDS.timed, after.cpuMs / SECONDS.timed / 10];
  const figure = `${rate.toFixed(1)} a second, ${share.toFixed(0)}% of a core, memory ${(after.megabytes - before.megabytes).toFixed(0)} MB more`;
  report(`at most ${maxRate} a second`, figure, "33%", share <= 33 && rate >= 0.97 * maxRate);
}

export async function benchStream(nodeRed, [{ vga }]) {
  heading("A stream of 640 × 480 to five viewers and one that reads nothing, with the tracking of 3 hue ranges");
  for (const maxRate of [30, 15]) await measure(nodeRed, vga, maxRate);
}
