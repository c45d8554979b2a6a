// npm run fit -- FOLDER …: fits the recognizer's model on labelled pictures. docs/fitting.md says how.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { inThreads } from "./jobs.mjs";
import { lineOf, meansOf } from "./score.mjs";
import { setsIn } from "./sets.mjs";

const MODEL = "src/vision/analysis/fitted.json";
// Sources are left out in so many groups. One by one would take five times as long.
const GROUPS = 6;

function readSets(folders) {
  const sets = folders.flatMap((folder) => setsIn(resolve(process.env.INIT_CWD ?? ".", folder)));
  if (sets.length === 0)
    throw new Error(
      'Name a folder of labelled pictures: "npm run fit -- FOLDER". It, or the folders in it, must have a set.json.',
    );
  return sets;
}

function printFigures(sets, figures, isLeftOut) {
  console.log(
    isLeftOut
      ? "\nEach source, by a model that was fitted without it:"
      : "\nThere is one source, so these are from the very pictures of the fit:",
  );
  for (const source of new Set(sets.map((set) => set.source))) {
    console.log(source);
    for (const [index, { name, source: own }] of sets.entries())
      if (own === source) console.log(`  ${name.padEnd(20)} ${lineOf(figures[index])}`);
  }
  console.log(`${"Mean of all sets".padEnd(22)} ${lineOf(meansOf(figures))}`);
}

async function fit(sets) {
  const sources = [...new Set(sets.map(({ source }) => source))];
  const groups = sources.length > 1 ? Math.min(GROUPS, sources.length) : 0;
  const groupOf = ({ source }) => sources.indexOf(source) % groups;
  console.log(`Teaching on ${sets.length} sets from ${sources.length} sources`);
  const rows = await inThreads("rows", sets);
  console.log("Fitting");
  const without = Array.from({ length: groups }, (_, group) =>
    rows.filter((_, index) => groupOf(sets[index]) !== group),
  );
  const [model, ...others] = await inThreads("fit", [rows, ...without]);
  writeFileSync(MODEL, `${JSON.stringify(model)}\n`);
  console.log(`Wrote ${MODEL}. Scoring`);
  printFigures(
    sets,
    await inThreads(
      "score",
      sets.map((set) => ({ set, model: others[groupOf(set)] ?? model })),
    ),
    groups > 0,
  );
}

try {
  await fit(readSets(process.argv.slice(2)));
} catch (thrown) {
  console.error(thrown.message);
  process.exit(1);
}
