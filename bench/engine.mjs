import { findBlobs } from "../dist/src/index.js";
import { Classifier } from "../dist/src/vision/color/classifier.js";
import { BlobScanner } from "../dist/src/vision/scanner/blob-scanner.js";
import { rangeLayer } from "../dist/src/vision/scanner/range-layer.js";
import { alternate, heading, ms, report, timesOf } from "./measure.mjs";
import { askOpenCv, hasOpenCv, race } from "./opencv.mjs";
import { COLORS, HUES, noise, tiled } from "./photos.mjs";

const REPEATS = 100;

function compareSpeed(kind, pictures, colors, target) {
  const ours = (picture) => timesOf(() => findBlobs(picture, colors), REPEATS);
  return race(`${kind} ranges: ${colors.length}`, pictures, ours, { colors, repeats: REPEATS }, target);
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

async function measureGrowth(what, small, large) {
  const sizes = [small, large].map((picture) => () => timesOf(() => findBlobs(picture, HUES), 15));
  const [smallMs, largeMs] = (await alternate([0], sizes)).map(({ wall }) => wall);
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
  const scanners = Array.from(
    { length: 20 },
    () => new BlobScanner(rangeLayer({ ...picture, channels: 3 }, Classifier.of(COLORS))),
  );
  for (const scanner of scanners) scanner.scanRows(picture.height / 2);
  const held = used();
  const { length } = scanners.splice(0);
  return Math.round((held - used()) / length / 1000);
}

export async function benchEngine(photos) {
  const pictures = photos.map(({ vga }) => vga);
  heading(`findBlobs, on ${pictures.length} pictures of 640 × 480`);
  if (!hasOpenCv) console.log("  Install python3-opencv to compare with OpenCV.");
  for (const picture of pictures) await timesOf(() => findBlobs(picture, HUES), 20);
  for (const count of [1, 3, 8]) await compareSpeed("hue", pictures, HUES.slice(0, count), 2);
  for (const count of [1, 3, 8]) await compareSpeed("RGB", pictures, COLORS.slice(0, count));
  if (hasOpenCv) compareResults(photos.map(({ original }) => original));
  await measureGrowth("a picture", pictures[0], tiled(pictures[0], 5, 2));
  await measureGrowth("noise", noise(640, 480), noise(3200, 960));
}
