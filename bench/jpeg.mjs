import { once } from "node:events";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import sharp from "sharp";
import { heading, mean, median, ms, report } from "./measure.mjs";
import { COLORS, imageOf } from "./photos.mjs";

const REPEATS = 60;
const STREAM_PICTURES = 300;

async function timed(run) {
  const startedAt = performance.now();
  await run();
  return performance.now() - startedAt;
}

async function compareWithDecoding(nodeRed, node, files) {
  const medians = [];
  for (const payload of [files[0], ...files]) {
    const [bare, ours] = [[], []];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      bare.push(await timed(() => sharp(payload).raw().toBuffer()));
      ours.push(await timed(() => Promise.all([once(nodeRed, "msg"), node.receive({ payload })])));
    }
    medians.push([median(bare), median(ours)]);
  }
  // The first round only warms up.
  const [bare, ours] = [0, 1].map((side) => mean(medians.slice(1).map((pair) => pair[side])));
  report(
    "640 × 480 JPEG to msg",
    `${ms(ours)}, sharp alone ${ms(bare)}: ${(ours / bare).toFixed(2)} times`,
    "1.5",
    ours / bare <= 1.5,
  );
}

async function stream(nodeRed, node, files) {
  let answered = 0;
  const count = () => answered++;
  const delays = monitorEventLoopDelay({ resolution: 1 });
  nodeRed.on("msg", count);
  delays.enable();
  const startedAt = performance.now();
  for (let sent = 0; sent < STREAM_PICTURES; sent++) {
    node.receive({ payload: files[sent % files.length] });
    await sleep(Math.max(0, startedAt + ((sent + 1) * 1000) / 30 - performance.now()));
  }
  delays.disable();
  await sleep(200);
  nodeRed.off("msg", count);
  const delay = delays.percentile(99) / 1e6;
  report("1080p at 30 a second", `${answered} of ${STREAM_PICTURES} answered`, "all", answered === STREAM_PICTURES);
  report("event-loop delay, 99th percentile", ms(delay), "10 ms", delay < 10);
}

export async function benchJpeg(nodeRed, photos) {
  heading("Pictures through avrcam-virtual, with 8 colors and a track node");
  const encode = (width, height) =>
    Promise.all(
      photos.map(({ original }) =>
        imageOf(original).resize(width, height, { fit: "fill" }).jpeg({ quality: 85 }).toBuffer(),
      ),
    );
  const node = await nodeRed.deploy([{ engine: "precise", colors: COLORS }], "avrcam-virtual", ["avrcam-track"]);
  await compareWithDecoding(nodeRed, node, await encode(640, 480));
  await stream(nodeRed, node, await encode(1920, 1080));
}
