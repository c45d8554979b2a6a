import { findBlobs } from "../dist/src/index.js";
import { BlobScanner } from "../dist/src/vision/scanner/blob-scanner.js";
import { heading, mean, medianMs, ms, report } from "./measure.mjs";
import { askOpenCv, hasOpenCv } from "./opencv.mjs";
import { COLORS, noise } from "./photos.mjs";

const REPEATS = 100;
const HUES = COLORS.map(({ name }, index) => ({
  name,
  hue: [45 * index, 45 * index + 30],
  saturation: [50, 100],
  value: [25, 100],
}));

function compareSpeed(pictures, count) {
  const colors = COLORS.slice(0, count);
  const pairs = pictures.map((picture) => [
    medianMs(() => findBlobs(picture, colors), REPEATS),
    hasOpenCv ? askOpenCv({ job: "speed", colors, repeats: REPEATS }, [picture]) : 0,
  ]);
  const [ours, theirs] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
  const ratio = theirs / ours;
  const peer = hasOpenCv ? `, OpenCV ${ms(theirs)}: ${ratio.toFixed(2)} times as fast` : "";
  report(`RGB ranges: ${count}`, ms(ours) + peer, hasOpenCv && count === 8 && "1.5", ratio >= 1.5);
}

function compareResults(pictures) {
  let objects = 0;
  const equal = pictures.filter((picture) => {
    const found = findBlobs(picture, COLORS, { minArea: 1, maxObjects: Number.POSITIVE_INFINITY });
    const ours = found.map(({ slot, x, y, width, height, area }) => [slot, x, y, width, height, area]);
    objects += ours.length;
    return `${ours.sort()}` === `${askOpenCv({ job: "components", colors: COLORS }, [picture]).sort()}`;
  });
  report(
    "boxes and areas equal OpenCV's",
    `${equal.length} of ${pictures.length} pictures, ${objects} objects`,
    "all",
    equal.length === pictures.length,
  );
}

function tiled({ width, height, data }, across, down) {
  const rows = Array.from({ length: height }, (_, y) =>
    Array(across).fill(data.subarray(3 * width * y, 3 * width * (y + 1))),
  );
  return { width: width * across, height: height * down, data: Buffer.concat(Array(down).fill(rows).flat(2)) };
}

function measureGrowth(what, small, large) {
  const [smallMs, largeMs] = [small, large].map((picture) => medianMs(() => findBlobs(picture, COLORS), 15));
  const [smallKb, largeKb] = [small, large].map(heldKilobytes);
  report(
    `${what}, 1 and 10 times the pixels`,
    `${ms(smallMs)} and ${ms(largeMs)} (${(largeMs / smallMs).toFixed(1)} times); ${smallKb} and ${largeKb} kB`,
  );
}

/** What a scan holds halfway through, beyond the picture itself. */
function heldKilobytes(picture) {
  const used = () => {
    globalThis.gc();
    globalThis.gc();
    return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  };
  const scanners = Array.from({ length: 20 }, () => new BlobScanner({ ...picture, channels: 3 }, COLORS, 16, 256));
  for (const scanner of scanners) scanner.scanRows(picture.height / 2);
  const held = used();
  const { length } = scanners.splice(0);
  return Math.round((held - used()) / length / 1000);
}

export function benchEngine(photos) {
  const pictures = photos.map(({ vga }) => vga);
  heading(`The precise engine, on ${pictures.length} pictures of 640 × 480`);
  if (!hasOpenCv) console.log("  Install python3-opencv to compare with OpenCV.");
  for (const picture of pictures) medianMs(() => findBlobs(picture, COLORS), 20);
  for (const count of [1, 3, 8]) compareSpeed(pictures, count);
  report("hue ranges: 8", ms(mean(pictures.map((picture) => medianMs(() => findBlobs(picture, HUES), REPEATS)))));
  if (hasOpenCv) compareResults(photos.map(({ original }) => original));
  measureGrowth("a picture", pictures[0], tiled(pictures[0], 5, 2));
  measureGrowth("noise", noise(640, 480), noise(3200, 960));
}
