// The steps of a fit, each of which can run on a thread of its own.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { MATCH_FEATURES } from "../dist/src/vision/analysis/features.js";
import { judgeBy } from "../dist/src/vision/analysis/model.js";
import { preciseEngine } from "../dist/src/vision/analysis/precise-engine.js";
import { PICK_FEATURES } from "../dist/src/vision/teaching/pick.js";
import { boost } from "./boost.mjs";
import { FEATURES, rowsOf } from "./rows.mjs";
import { scoreCorrections, scoreLessons, userOf } from "./score.mjs";
import { framesOf } from "./sets.mjs";

const MOST_THREADS = 8;

// Which way a feature may move the odds. This keeps a model sane on pictures that are unlike any that it was fitted on.
const RISING = ["solidity", "steadiness", "contrast", "ringRise", "share", "regionCovered", "regionTaken"];
const FALLING = [
  "blend",
  "rank",
  "lag",
  "colorLag",
  "difference",
  "colorDifference",
  "hueDifference",
  "firstDifference",
  "solidityLoss",
  "contrastLoss",
  "doubt",
  "ruledOutLikeness",
  "colorDoubt",
  "offCenter",
  "knownColor",
  "knownSize",
  "knownStretch",
];
const trendOf = (feature) => Number(RISING.includes(feature)) - Number(FALLING.includes(feature));

const JOBS = {
  rows: rowsOf,
  fit: (rows) =>
    Object.fromEntries(
      Object.entries(FEATURES).map(([name, features]) => [
        name,
        boost(
          rows.map((tables) => tables[name]),
          features,
          trendOf,
        ),
      ]),
    ),
  async score({ set, model }) {
    const user = userOf(preciseEngine(judgeBy(model.matcher, MATCH_FEATURES)), judgeBy(model.picker, PICK_FEATURES));
    const frames = await framesOf(set);
    return { ...scoreLessons(frames, set.boxOnly, user), ...scoreCorrections(frames, set.boxOnly, user) };
  },
};

/** Does a job for each input, and gives the results in their order. */
export async function inThreads(job, inputs) {
  const [results, waiting] = [[], [...inputs.entries()]];
  const work = async () => {
    const worker = new Worker(new URL(import.meta.url));
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      worker.postMessage({ job, input: next[1] });
      [results[next[0]]] = await once(worker, "message");
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: Math.min(MOST_THREADS, availableParallelism(), inputs.length) }, work));
  return results;
}

if (!isMainThread) parentPort.on("message", async ({ job, input }) => parentPort.postMessage(await JOBS[job](input)));
