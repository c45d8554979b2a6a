// Measures teaching on labelled pictures. docs/performance.md has the folders' layouts and the method.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { engineOf } from "../dist/src/core/camera/engines.js";
import { SENSOR } from "../dist/src/core/protocol/messages.js";
import { findBlobs } from "../dist/src/index.js";
import { decodePicture } from "../dist/src/vision/formats/decode.js";
import { readPayload } from "../dist/src/vision/formats/payload.js";
import { figuresOf, holds, isHit, lessonsOf, lineOf, meansOf, percent, scoreLessons, userOf } from "../fit/score.mjs";
import { clickAt, framesOf, setsIn } from "../fit/sets.mjs";
import { heading, mean, report } from "./measure.mjs";
import { askOpenCv, hasOpenCv } from "./opencv.mjs";

const SMALLEST_TEACHER = 1500;

const json = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const open = (...path) => decodePicture(readPayload(readFileSync(join(...path))));

let longestStepMs = 0;

function timed(work) {
  for (;;) {
    const startedAt = performance.now();
    const step = work.next();
    longestStepMs = Math.max(longestStepMs, performance.now() - startedAt);
    if (step.done) return step.value;
  }
}

const [PRECISE, FIRMWARE] = [true, false].map((hueColors) => userOf(engineOf({ hueColors }), undefined, timed));

async function scoreRecipe(set) {
  const frames = await framesOf(set);
  const lessons = lessonsOf(frames, set.boxOnly);
  const found = askOpenCv(
    { job: "recipe", lessons },
    [...frames.shown, ...frames.empty].map(({ picture }) => picture),
  );
  return figuresOf(frames, lessons, found);
}

const WAYS = {
  precise: async (set) => scoreLessons(await framesOf(set), set.boxOnly, PRECISE),
  firmware: async (set) => scoreLessons(await framesOf(set, SENSOR), set.boxOnly, FIRMWARE),
  ...(hasOpenCv && { "OpenCV recipe": scoreRecipe }),
};

async function benchFootage(sets) {
  for (const [way, score] of Object.entries(WAYS)) {
    heading(`Teaching on one frame, and finding the object in the others: ${way}`);
    const rows = [];
    for (const set of sets) report(set.name, lineOf(rows[rows.push(await score(set)) - 1]));
    report("mean", lineOf(meansOf(rows)));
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
        order.reduce((colors, name) => PRECISE.teach(picture, clickOn(name), colors, name) ?? colors, []),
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
    const colors = PRECISE.teach(teacher.picture, region) ?? [];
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
