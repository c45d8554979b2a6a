import { once } from "node:events";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { atOnce } from "../dist/src/base/work.js";
import { findBlobs } from "../dist/src/index.js";
import { PRECISE_ENGINE } from "../dist/src/vision/analysis/precise-engine.js";
import { teach } from "../dist/src/vision/teaching/teach.js";
import { alternate, heading, ms, report, timesOf, withCpu } from "./measure.mjs";
import { race } from "./opencv.mjs";
import { HUES, imageOf, tiled } from "./photos.mjs";

const REPEATS = 60;
const STREAM_PICTURES = 300;
const TARGETS = { 1: 1, 3: 1.15, 8: 1.35 };

export const jpegOf = (picture, { width, height } = picture) =>
  imageOf(picture).resize(width, height, { fit: "fill" }).jpeg({ quality: 80 }).toBuffer();

const deploy = (nodeRed, colors, settings) =>
  nodeRed.deploy([{ engine: "precise", colors }], "avrcam-virtual", ["avrcam-track"], settings);

/** Deploys a camera, and returns what times a picture from the message in to the message out. */
async function timerOf(nodeRed, colors, settings) {
  const node = await deploy(nodeRed, colors, settings);
  return (payload) => timesOf(() => Promise.all([once(nodeRed, "msg"), node.receive({ payload })]), REPEATS);
}

/** A click on the middle of each of the three largest colored objects. */
export function taughtColors(picture) {
  return findBlobs(picture, HUES)
    .slice(0, 3)
    .reduce((colors, { cx, cy }, index) => {
      const lesson = { name: `object${index}`, region: { x: Math.round(cx), y: Math.round(cy), width: 1, height: 1 } };
      return atOnce(teach({ ...picture, channels: 3 }, lesson, colors, PRECISE_ENGINE)).colors;
    }, []);
}

export async function compareTaught(nodeRed, pictures) {
  const lessons = pictures.map((picture) => ({ picture, colors: taughtColors(picture) }));
  const timeWith =
    (change) =>
    async ({ picture, colors }) =>
      (await timerOf(nodeRed, colors.map(change)))(await jpegOf(picture));
  const [plain, taught] = await alternate(lessons, [
    timeWith(({ look, minMatch, ...ranges }) => ranges),
    timeWith((color) => color),
  ]);
  report("3 taught colors", `${withCpu(taught)}, and their ranges alone ${withCpu(plain)}`);
}

async function measureGrowth(nodeRed, picture, what, colors) {
  const time = await timerOf(nodeRed, colors, { maxWidth: 0 });
  const files = await Promise.all([jpegOf(picture), jpegOf(tiled(picture, 5, 2))]);
  const [small, large] = await alternate(
    [0],
    files.map((file) => () => time(file)),
  );
  report(
    `${what}, 1 and 10 times the pixels`,
    `${withCpu(small)} and ${withCpu(large)}: ${(large.wall / small.wall).toFixed(1)} times`,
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
  heading("The whole job: a JPEG into avrcam-virtual, to its message out, with a track node running");
  const pictures = photos.map(({ vga }) => vga);
  const small = await Promise.all(pictures.map((picture) => jpegOf(picture)));
  const large = await Promise.all(photos.map(({ original }) => jpegOf(original, { width: 1920, height: 1080 })));
  const warmUp = await timerOf(nodeRed, HUES);
  for (const file of small) await warmUp(file);
  for (const [count, target] of Object.entries(TARGETS)) {
    const colors = HUES.slice(0, count);
    await race(
      `640 × 480, hue ranges: ${count}`,
      small,
      await timerOf(nodeRed, colors),
      { colors, repeats: REPEATS },
      target,
    );
  }
  await compareTaught(nodeRed, pictures);
  const job = { colors: HUES.slice(0, 3), repeats: REPEATS, shrinkTo: [640, 360] };
  await race("1080p, hue ranges: 3", large, await timerOf(nodeRed, job.colors), job, 0.8);
  await measureGrowth(nodeRed, pictures[0], "3 hue ranges", HUES.slice(0, 3));
  await measureGrowth(nodeRed, pictures[0], "3 taught colors", taughtColors(pictures[0]));
  await stream(nodeRed, await deploy(nodeRed, HUES), large);
}
