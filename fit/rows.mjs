// Plays a user who teaches, and notes each candidate that the models would be asked about, with the right answer.
import { areaOf, clamp, clipped, grown, overlapOf, scaled, sharedArea } from "../dist/src/base/geometry.js";
import { readOr } from "../dist/src/base/validate.js";
import { atOnce } from "../dist/src/base/work.js";
import { MATCH_FEATURES } from "../dist/src/vision/analysis/features.js";
import { preciseEngine } from "../dist/src/vision/analysis/precise-engine.js";
import { rounded } from "../dist/src/vision/color/look.js";
import { meanOf, samplesIn } from "../dist/src/vision/pixels/samples.js";
import { PICK_FEATURES } from "../dist/src/vision/teaching/pick.js";
import { teach } from "../dist/src/vision/teaching/teach.js";
import { randomOf } from "./random.mjs";
import { sceneOver } from "./scenes.mjs";
import { clickAt, framesOf } from "./sets.mjs";

// For a set and for each of its scenes: the colors that are taught, and the frames that each is tried on, with and without objects.
const PHOTOS = { colors: 20, frames: 12, emptied: 4, weight: 1 };
const SCENES = { count: 7, colors: 2, frames: 6, emptied: 2, weight: 0.6 };
const CORRECTIONS = [0, 0, 0, 0, 1, 2, 4, 5];
// Of the candidates that are plainly wrong, so many are kept for each frame, and stand for all.
const MOST_WRONG = 24;

/** The target to fit: 0 for a box that would not count as found, and up to 1 for a tight one. */
const worthOf = (overlap) => clamp((overlap - 0.3) / 0.5, 0, 1);

/** Rows of numbers: the target, its weight, and the features. */
class Table {
  numbers = [];

  constructor(features) {
    this.measures = Object.values(features);
  }

  /** `asked` has a `candidate`, its `context`, and its box's `overlap` with the truth. */
  add(asked, weight, random) {
    const share = Math.min(1, MOST_WRONG / asked.filter(({ overlap }) => overlap === 0).length);
    for (const { candidate, context, overlap } of asked) {
      if (overlap === 0 && !random.chance(share)) continue;
      this.numbers.push(
        worthOf(overlap),
        overlap === 0 ? weight / share : weight,
        ...this.measures.map((measure) => measure(candidate, context)),
      );
    }
  }
}

/** Mostly a click, and at times a box: true, loose, or well within the object. */
function regionOn(box, picture, random, boxOnly) {
  const [cx, cy] = [box.x + box.width * random.between(0.35, 0.65), box.y + box.height * random.between(0.35, 0.65)];
  const times = random.oneOf(
    boxOnly ? [1, 1, random.between(1, 1.8)] : [0, 0, 0, 0, 1, 1, random.between(1, 1.8), random.between(0, 0.6)],
  );
  if (times === 0) return clickAt(cx, cy, picture);
  const [width, height] = [times * box.width, times * box.height];
  return times === 1 ? box : { x: cx - width / 2, y: cy - height / 2, width, height };
}

/** A frame with its objects painted over. Few sets have empty pictures, and a model would learn that the best candidate is right. */
function without({ picture, boxes }) {
  const data = Buffer.from(picture.data);
  for (const box of boxes) {
    const { x, y, width, height } = clipped(grown(box, box.width / 4, box.height / 4), picture);
    // In the color that is least like the object's.
    const pixel = meanOf(samplesIn(picture, 9, box).map((sample) => sample.pixel)).map((value) => (value + 128) % 256);
    for (let row = y; row < y + height; row++)
      data.fill(Buffer.from(pixel), 3 * (row * picture.width + x), 3 * (row * picture.width + x + width));
  }
  return { picture: { ...picture, data }, boxes: [] };
}

function teachSet({ shown, empty }, plan, boxOnly, { picker, matcher }, random) {
  const blind = preciseEngine(() => 0);
  const learn = (colors, picture, truth) => {
    const asked = [];
    const knowing = (candidate, context) =>
      asked[
        asked.push({
          candidate,
          context,
          overlap: overlapOf(candidate.box, truth) * Math.min(1, 0.4 + candidate.middle),
        }) - 1
      ].overlap +
      (candidate.steadiness || 0) / 4;
    const lesson = { name: "target", region: regionOn(truth, picture, random, boxOnly), add: colors.length > 0 };
    const taught = readOr(() => atOnce(teach(picture, lesson, colors, blind, knowing)), undefined);
    picker.add(asked, plan.weight, random);
    return taught?.object && overlapOf(taught.object, truth) >= 0.4 ? taught.colors : colors;
  };
  const ask = (colors, { picture, boxes }) => {
    const asked = [];
    const noting = (candidate, context) => {
      const seen = scaled(candidate.place, picture.width, 1);
      asked.push({ candidate, context, seen, overlap: Math.max(0, ...boxes.map((box) => overlapOf(seen, box))) });
      return 0;
    };
    atOnce(preciseEngine(noting).analyze(picture, colors));
    return asked;
  };
  /** What a user would Shift-click is unlike the lessons so far. */
  const addHardest = (colors, frames) => {
    const choices = frames.flatMap((frame) => {
      const asked = ask(colors, frame);
      const differenceOf = (box) =>
        Math.min(9, ...asked.filter(({ seen }) => overlapOf(seen, box) > 0.5).map(({ context }) => context.like.total));
      return frame.boxes.map((box) => ({ frame, box, difference: differenceOf(box) * random.between(0.5, 1) }));
    });
    const { frame, box } = choices.reduce((a, b) => (b.difference > a.difference ? b : a));
    return [learn(colors, frame.picture, box), frame];
  };
  /** What a user would right-click is like the object, and stands out. */
  const ruleOutLikest = ([color], frames) => {
    const lure = ({ candidate, context }) => 2 * candidate.contrast + 2 * candidate.solidity - context.like.total;
    const strays = frames.flatMap((frame) =>
      ask([color], frame)
        .filter(({ seen }) => frame.boxes.every((truth) => sharedArea(seen, truth) < areaOf(seen) / 4))
        .map((stray) => ({ frame, ...stray })),
    );
    const [stray] = strays.sort((a, b) => lure(b) - lure(a));
    const unlike = [...color.look.unlike, ...(stray ? [rounded(stray.candidate)] : [])];
    return [[{ ...color, look: { ...color.look, unlike } }], stray?.frame];
  };
  const objects = shown.reduce((sum, { boxes }) => sum + boxes.length, 0) / shown.length;
  for (let count = 0; count < plan.colors; count++) {
    const first = random.oneOf(shown);
    const used = new Set([first]);
    const someOf = (frames, most) => random.shuffled(frames.filter((frame) => !used.has(frame))).slice(0, most);
    let colors = learn([], first.picture, random.oneOf(first.boxes));
    if (colors.length === 0) continue;
    for (let left = Math.min(random.oneOf(CORRECTIONS), shown.length - 2); left > 0; left--) {
      const [corrected, frame] = random.chance(0.55)
        ? addHardest(colors, someOf(shown, 3))
        : ruleOutLikest(colors, someOf([...shown, ...empty], 3));
      colors = corrected;
      used.add(frame);
    }
    // A set with many objects in a frame would otherwise outweigh the others.
    for (const frame of [first, ...someOf([...shown, ...empty], plan.frames)])
      matcher.add(ask(colors, frame), plan.weight / Math.sqrt(objects), random);
    for (const frame of someOf(shown, plan.emptied)) matcher.add(ask(colors, without(frame)), 2 * plan.weight, random);
  }
}

export const FEATURES = { picker: Object.keys(PICK_FEATURES), matcher: Object.keys(MATCH_FEATURES) };

/** For each model, the rows of a set and of scenes that are drawn over its photos. */
export async function rowsOf(set) {
  const tables = { picker: new Table(PICK_FEATURES), matcher: new Table(MATCH_FEATURES) };
  const frames = await framesOf(set);
  teachSet(frames, PHOTOS, set.boxOnly, tables, randomOf(set.name));
  for (let scene = 0; scene < SCENES.count; scene++) {
    const random = randomOf(`${set.name} ${scene}`);
    teachSet(await sceneOver(frames.shown, random), SCENES, false, tables, random);
  }
  return { picker: Float32Array.from(tables.picker.numbers), matcher: Float32Array.from(tables.matcher.numbers) };
}
