// npm run bench:rtsp -- [seconds] [ms for which the flow blocks on each message]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { heading, median, report } from "./measure.mjs";
import { startNodeRed } from "./node-red.mjs";

const [seconds = 300, blockMs = 0] = process.argv.slice(2).map(Number);
const RED = { name: "red", hue: [340, 20], saturation: [50, 100], value: [40, 100] };
const CLOCK_PERIOD_MS = 100_000;

const camera = spawn("/usr/bin/python3", [fileURLToPath(new URL("rtsp-clock.py", import.meta.url))], {
  stdio: ["ignore", "pipe", "inherit"],
});
const port = Number(await once(camera.stdout, "data"));
const nodeRed = await startNodeRed();
const delays = [];
nodeRed.on(
  "msg",
  ({
    payload: {
      objects: [box],
    },
  }) => {
    const madeAt = box && 10 * (Math.round((box.cx - 7.5) / 4) + 100 * Math.round((box.cy - 7.5) / 4));
    if (box) delays.push((Date.now() - madeAt) % CLOCK_PERIOD_MS);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, blockMs);
  },
);
await nodeRed.deploy([{ engine: "precise", colors: [RED] }], "avrcam-virtual", [], {
  source: "url",
  url: `rtsp://127.0.0.1:${port}/live`,
});
await sleep(1000 * seconds);
await nodeRed.stop();
camera.kill();

heading(`From an RTSP picture's making to its message, over ${seconds} s, with a flow that blocks for ${blockMs} ms`);
const tenth = Math.ceil(delays.length / 10);
report(
  "median of the first and last tenth",
  `${median(delays.slice(0, tenth))} and ${median(delays.slice(-tenth))} ms, of ${delays.length} messages`,
);
