// Measures teaching on labelled pictures. docs/performance.md has the folders' layouts and the method.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import sharp from "sharp";
import { overlapOf } from "../dist/src/base/geometry.js";
import { readOr } from "../dist/src/base/validate.js";
import { atOnce } from "../dist/src/base/work.js";
import { engineOf } from "../dist/src/core/camera/engines.js";
import { SENSOR } from "../dist/src/core/protocol/messages.js";
import { findBlobs } from "../dist/src/index.js";
import { analyze } from "../dist/src/vision/analysis/pipeline.js";
import { decodePicture } from "../dist/src/vision/formats/decode.js";
import { readPayload } from "../dist/src/vision/formats/payload.js";
import { fillBox } from "../dist/src/vision/pixels/picture.js";
import { teach } from "../dist/src/vision/teaching/teach.js";
import { heading, mean, report } from "./measure.mjs";
import { askOpenCv, hasOpenCv } from "./opencv.mjs";

const SMALLEST_TEACHER = 1500;
const LESSONS = 5;
const CORRECTIONS = 3;
const CLICK_RADIUS = 0.012;
const [PRECISE, FIRMWARE] = [true, false].map((hueColors) => engineOf({ hueColors }));

const json = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const open = (...path) => decodePicture(readPayload(readFileSync(join(...path))));
const percent = (results) => 100 * mean(results.map(Number));
const holds = (box, x, y) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
const isHit = ([first], boxes) => first !== undefined && boxes.some((box) => overlapOf(first, box) >= 0.5);
const isSet = (folder) => existsSync(join(folder, "set.json"));

let longestStepMs = 0;

function learn(picture, name, region, colors, engine, add = false) {
  const work = teach(picture, { name, region, add }, colors, engine);
  for (;;) {
    const startedAt = performance.now();
    const step = work.next();
    longestStepMs = Math.max(longestStepMs, performance.now() - startedAt);
    if (step.done) return step.value.colors;
  }
}

function clickAt(x, y, { width }) {
  const radius = Math.round(CLICK_RADIUS * width);
  return { x: Math.floor(x) - radius, y: Math.floor(y) - radius, width: 2 * radius + 1, height: 2 * radius + 1 };
}

/** Each way gives, for each lesson, the objects in each picture with the likeliest first. */
const taughtOn = (engine, find) => (lessons, pictures) =>
  lessons.map(({ teacher, region }) => {
    const colors = learn(pictures[teacher], "target", region, [], engine);
    return pictures.map((picture) => find(picture, colors));
  });
const WAYS = {
  precise: taughtOn(PRECISE, (picture, colors) => findBlobs(picture, colors, { sort: "best" })),
  firmware: taughtOn(FIRMWARE, (picture, colors) => atOnce(analyze(FIRMWARE, picture, colors)).objects),
  ...(hasOpenCv && { "OpenCV recipe": (lessons, pictures) => askOpenCv({ job: "recipe", lessons }, pictures) }),
};

async function framesOf(folder, size) {
  const frames = [];
  for (const [name, boxes] of Object.entries(json(folder, "set.json").boxes).filter(([, { length }]) => length > 0)) {
    const image = sharp(join(folder, name));
    const original = await image.metadata();
    const { data, info } = await (size ? image.resize({ ...size, fit: "fill" }) : image)
      .raw()
      .toBuffer({ resolveWithObject: true });
    const [across, down] = [info.width / original.width, info.height / original.height];
    frames.push({
      picture: { width: info.width, height: info.height, channels: 3, data },
      boxes: boxes.map(([x, y, width, height]) => ({
        x: x * across,
        y: y * down,
        width: width * across,
        height: height * down,
      })),
    });
  }
  return frames;
}

function paintedOver({ picture, boxes }) {
  const painted = { ...picture, data: Buffer.from(picture.data) };
  for (const { x, y, width, height } of boxes) {
    const [left, top] = [Math.floor(x - width / 4), Math.floor(y - height / 4)];
    const size = { width: Math.ceil(x + 1.25 * width) - left, height: Math.ceil(y + 1.25 * height) - top };
    fillBox(painted, { x: left, y: top, ...size }, [110, 110, 110]);
  }
  return painted;
}

async function scoreSet(folder, way) {
  const frames = await framesOf(folder, way === "firmware" && SENSOR);
  const lessons = Array.from({ length: LESSONS }, (_, index) => Math.floor((index * frames.length) / LESSONS)).flatMap(
    (teacher) => {
      const box = frames[teacher].boxes.reduce((a, b) => (a.width * a.height >= b.width * b.height ? a : b));
      const click = clickAt(box.x + box.width / 2, box.y + box.height / 2, frames[teacher].picture);
      return (json(folder, "set.json").boxOnly ? [box] : [box, click]).map((region) => ({ teacher, region }));
    },
  );
  const emptied = frames.filter((_, index) => index % 4 === 0).map(paintedOver);
  const found = WAYS[way](lessons, [...frames.map(({ picture }) => picture), ...emptied]);
  const trials = found.flatMap((all, lesson) =>
    frames.map(({ boxes }, index) => ({ boxes, objects: all[index], isOwn: index === lessons[lesson].teacher })),
  );
  const hitsWhere = (isOwn) =>
    percent(trials.filter((trial) => trial.isOwn === isOwn).map(({ objects, boxes }) => isHit(objects, boxes)));
  return {
    hit: hitsWhere(false),
    ownFrame: hitsWhere(true),
    strays: mean(
      trials.map(
        ({ objects, boxes }) => objects.filter(({ cx, cy }) => !boxes.some((box) => holds(box, cx, cy))).length,
      ),
    ),
    ghosts: percent(found.flatMap((all) => all.slice(frames.length).map((objects) => objects.length > 0))),
  };
}

/** A user who follows the manual: one click, and then up to three Shift-clicks where the object is missed. */
async function scoreCorrections(folder) {
  const frames = await framesOf(folder);
  const runs = Array.from({ length: LESSONS }, (_, lesson) => {
    const [first, taught, hits] = [Math.floor((lesson * frames.length) / LESSONS), new Set(), []];
    for (let [next, colors] = [first, []]; next !== undefined && taught.size <= CORRECTIONS; ) {
      const { picture, boxes } = frames[next];
      const box = boxes.reduce((a, b) => (a.width * a.height >= b.width * b.height ? a : b));
      const click = clickAt(box.x + box.width / 2, box.y + box.height / 2, picture);
      const region = json(folder, "set.json").boxOnly ? box : click;
      colors = readOr(() => learn(picture, "target", region, colors, PRECISE, taught.size > 0), colors);
      taught.add(next);
      const overlaps = frames.map((frame) => {
        const [best] = findBlobs(frame.picture, colors, { sort: "best" });
        return best ? Math.max(...frame.boxes.map((truth) => overlapOf(best, truth))) : 0;
      });
      hits.push(percent(overlaps.filter((_, index) => !taught.has(index)).map((overlap) => overlap >= 0.5)));
      const from = first + Math.floor((taught.size * frames.length) / (CORRECTIONS + 1));
      next = frames
        .map((_, step) => (from + step) % frames.length)
        .find((at) => overlaps[at] < 0.25 && !taught.has(at));
    }
    return hits;
  });
  return {
    corrected: mean(runs.map((hits) => hits.at(-1))),
    harmed: percent(runs.map((hits) => hits.at(-1) < hits[0] - 10)),
  };
}

async function benchFootage(sets) {
  const show = (name, scores) =>
    report(
      name,
      Object.entries(scores)
        .map(([key, value]) => `${key} ${value.toFixed(1).padStart(5)}`)
        .join("  "),
    );
  for (const way of Object.keys(WAYS)) {
    heading(`Teaching on one frame, and finding the object in the others: ${way}`);
    const rows = [];
    for (const set of sets) {
      rows.push({ ...(await scoreSet(set, way)), ...(way === "precise" && (await scoreCorrections(set))) });
      show(basename(set), rows.at(-1));
    }
    show("mean", Object.fromEntries(Object.keys(rows[0]).map((key) => [key, mean(rows.map((row) => row[key]))])));
  }
}

async function benchCounting(folder, labels) {
  heading("Counting after one click a color");
  const scores = [];
  for (const label of labels) {
    const [picture, points] = [await open(folder, label.replace(/json$/, "jpg")), json(folder, label).objects];
    const names = [...new Set(points.map(({ color }) => color))];
    const pointsOf = (name) => points.filter(({ color }) => color === name);
    const rights = [
      [names, 0],
      [names.toReversed(), -1],
    ].flatMap(([order, pick]) => {
      const clickOn = (name) => clickAt(pointsOf(name).at(pick).x, pointsOf(name).at(pick).y, picture);
      const objects = findBlobs(
        picture,
        order.reduce((colors, name) => learn(picture, name, clickOn(name), colors, PRECISE), []),
      );
      return order.map((name) => {
        const found = objects.filter(({ color }) => color === name);
        return (
          found.length === pointsOf(name).length &&
          pointsOf(name).every(({ x, y }) => found.some((box) => holds(box, x, y)))
        );
      });
    });
    report(basename(label, ".json"), `countsRight ${scores[scores.push(percent(rights)) - 1].toFixed(1)}`);
  }
  report("mean", `countsRight ${mean(scores).toFixed(1)}`);
}

async function benchPairs(folder) {
  const labelled = [];
  for (const [name, boxes] of Object.entries(json(folder, "boxes.json"))) {
    if (boxes.length > 0) labelled.push({ boxes, picture: await open(folder, name) });
  }
  heading(`Teaching on one of ${labelled.length} labelled pictures, and finding the object in the others`);
  const results = labelled.flatMap((teacher) => {
    const { width, height, pixels, cx, cy } = teacher.boxes.reduce((a, b) => (b.pixels > a.pixels ? b : a));
    if (pixels <= SMALLEST_TEACHER) return [];
    const region = { x: cx - width / 12, y: cy - height / 8, width: width / 6, height: height / 4 };
    const colors = learn(teacher.picture, "taught", region, [], PRECISE);
    return labelled
      .filter((other) => other !== teacher)
      .map(({ picture, boxes }) => isHit(findBlobs(picture, colors), boxes));
  });
  report(
    "the largest object is the one",
    `${percent(results).toFixed(1)}% of ${results.length} trials`,
    "78%",
    percent(results) >= 78,
  );
}

const setsIn = (folder) =>
  isSet(folder)
    ? [folder]
    : readdirSync(folder)
        .map((name) => join(folder, name))
        .filter(isSet);
const labelsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".json"));

export const isLabelled = (folder) => setsIn(folder).length > 0 || labelsIn(folder).length > 0;

export async function benchTeaching(folders) {
  const sets = folders.flatMap(setsIn);
  if (sets.length > 0) await benchFootage(sets);
  for (const folder of folders.filter((each) => setsIn(each).length === 0)) {
    await (labelsIn(folder).includes("boxes.json") ? benchPairs(folder) : benchCounting(folder, labelsIn(folder)));
  }
  report("longest step of teaching", `${longestStepMs.toFixed(0)} ms`, "50 ms", longestStepMs < 50);
}
