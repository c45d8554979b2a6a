// Scores teaching on a labelled set. docs/performance.md has the method.
import { areaOf, overlapOf } from "../dist/src/base/geometry.js";
import { readOr } from "../dist/src/base/validate.js";
import { atOnce } from "../dist/src/base/work.js";
import { likeliestFirst } from "../dist/src/vision/objects/match.js";
import { ruleOut } from "../dist/src/vision/teaching/rule-out.js";
import { teach } from "../dist/src/vision/teaching/teach.js";
import { clickAt } from "./sets.mjs";

const LESSONS = 5;
const CORRECTIONS = 5;

export const mean = (values) =>
  values.length > 0 ? values.reduce((sum, value) => sum + value, 0) / values.length : undefined;
export const percent = (flags) => mean(flags.map((flag) => 100 * flag));
export const holds = (box, x, y) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
export const isHit = ([first], boxes) => first !== undefined && boxes.some((box) => overlapOf(first, box) >= 0.5);
const largestOf = (boxes) => boxes.reduce((a, b) => (areaOf(a) >= areaOf(b) ? a : b));
const clickOn = (box, picture) => clickAt(box.x + box.width / 2, box.y + box.height / 2, picture);
const teachersOf = ({ length }) =>
  Array.from({ length: LESSONS }, (_, lesson) => Math.floor((lesson * length) / LESSONS));

/** Each true box takes one object. An IoU of 0.3 will do, since many published boxes are loose. */
function compare(objects, boxes) {
  const missed = [...boxes];
  for (const object of objects) {
    const [best] = missed.toSorted((a, b) => overlapOf(object, b) - overlapOf(object, a));
    if (best && overlapOf(object, best) >= 0.3) missed.splice(missed.indexOf(best), 1);
  }
  const strays = objects.filter(({ cx, cy }) => !boxes.some((box) => holds(box, cx, cy)));
  return { missed, strays, found: boxes.length - missed.length, both: objects.length + boxes.length };
}

const f1Of = (results) => (200 * mean(results.map(({ found }) => found))) / mean(results.map(({ both }) => both));

/** What a user can do with an engine. A lesson that is refused gives undefined. */
export function userOf(engine, picker, run = atOnce) {
  const attempt = (work) => readOr(() => run(work).colors, undefined);
  return {
    teach: (picture, region, colors = [], name = "target") =>
      attempt(
        teach(picture, { name, region, add: colors.some((color) => color.name === name) }, colors, engine, picker),
      ),
    ruleOut: (picture, region, colors) => attempt(ruleOut(picture, region, colors, engine)),
    see: (picture, colors = []) => atOnce(engine.analyze(picture, colors)).objects.sort(likeliestFirst),
  };
}

/** Lessons on five frames: by the largest true box, and by a click at its middle. */
export function lessonsOf({ shown }, boxOnly) {
  return teachersOf(shown).flatMap((teacher) => {
    const box = largestOf(shown[teacher].boxes);
    return (boxOnly ? [box] : [box, clickOn(box, shown[teacher].picture)]).map((region) => ({ teacher, region }));
  });
}

/** `found` has, for each lesson, the objects in each shown and each empty frame, with the likeliest first. */
export function figuresOf({ shown, empty }, lessons, found) {
  const frames = [...shown, ...empty];
  const trials = found.map((all, lesson) =>
    frames.map(({ boxes }, at) => ({
      boxes,
      objects: all[at],
      isOwn: at === lessons[lesson].teacher,
      ...compare(all[at], boxes),
    })),
  );
  const [withObject, without] = [true, false].map((has) =>
    trials.flat().filter(({ boxes }) => boxes.length > 0 === has),
  );
  return {
    f1: mean(trials.map((all) => f1Of(all.filter(({ isOwn }) => !isOwn)))),
    hit: percent(withObject.filter(({ isOwn }) => !isOwn).map(({ objects, boxes }) => isHit(objects, boxes))),
    strays: mean(withObject.map(({ strays }) => strays.length)),
    alarms: empty.length >= 3 ? percent(without.map(({ objects }) => objects.length > 0)) : undefined,
  };
}

export function scoreLessons(frames, boxOnly, user) {
  const lessons = lessonsOf(frames, boxOnly);
  const found = lessons.map(({ teacher, region }) => {
    const colors = user.teach(frames.shown[teacher].picture, region);
    return [...frames.shown, ...frames.empty].map(({ picture }) => user.see(picture, colors));
  });
  return figuresOf(frames, lessons, found);
}

/** A user who follows the manual: one click, and then a Shift-click on what is missed, or a right-click on what is false. */
export function scoreCorrections({ shown, empty }, boxOnly, user) {
  const frames = [...shown, ...empty];
  const [runs, refused, broken] = [[], [], []];
  for (const begin of teachersOf(shown)) {
    const [used, accepted] = [new Set(), []];
    let [colors, first, last] = [[], undefined, undefined];
    for (let next = { index: begin, box: largestOf(shown[begin].boxes) }; next && used.size <= CORRECTIONS; ) {
      const { picture } = frames[next.index];
      const taught = next.isFalse
        ? user.ruleOut(picture, next.box, colors)
        : user.teach(picture, boxOnly ? next.box : clickOn(next.box, picture), colors);
      if (used.size > 0) refused.push(!taught);
      if (used.size > 0 && taught) accepted.push(next);
      used.add(next.index);
      colors = taught ?? colors;
      if (taught || !last) last = frames.map((frame) => compare(user.see(frame.picture, colors), frame.boxes));
      first ??= last;
      const from = begin + Math.floor((used.size * frames.length) / (CORRECTIONS + 1));
      const index = frames
        .map((_, step) => (from + step) % frames.length)
        .find((at) => !used.has(at) && last[at].missed.length + last[at].strays.length > 0);
      const { missed, strays } = last[index] ?? {};
      next =
        missed &&
        (strays.length > missed.length ? { index, isFalse: true, box: strays[0] } : { index, box: largestOf(missed) });
    }
    for (const { index, box, isFalse } of accepted) {
      const objects = user.see(frames[index].picture, colors);
      broken.push(
        isFalse
          ? objects.some((object) => overlapOf(object, box) >= 0.5)
          : !objects.some(({ cx, cy }) => holds(box, cx, cy)),
      );
    }
    if (used.size < frames.length)
      runs.push([first, last].map((results) => f1Of(results.filter((_, index) => !used.has(index)))));
  }
  return {
    oneClick: mean(runs.map(([first]) => first)),
    corrected: mean(runs.map(([, last]) => last)),
    harmed: percent(runs.map(([first, last]) => last < first - 5)),
    refused: percent(refused),
    broken: percent(broken),
  };
}

/** Each figure's mean over the rows that have it. */
export const meansOf = (rows) =>
  Object.fromEntries(Object.keys(rows[0]).map((key) => [key, mean(rows.flatMap((row) => row[key] ?? []))]));

export const lineOf = (figures) =>
  Object.entries(figures)
    .map(([key, value]) => `${key} ${(value?.toFixed(key === "strays" ? 2 : 1) ?? "-").padStart(5)}`)
    .join("  ");
