// Installs and builds only if needed, so that a fresh clone needs no step before `npm start` or `npm test`.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { root } from "./project.mjs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const withContents = (folder) => [
  folder,
  ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
];
const run = (command) => execSync(command, { stdio: "inherit" });

process.chdir(root);
if (
  changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json") ||
  !changedAt("node_modules/node-red")
) {
  run("npm ci --include=dev --no-audit --no-fund");
}
const sources = ["package.json", "tsconfig.json", ...["src", "nodes", "wasm", "scripts"].flatMap(withContents)];
if (sources.some((path) => changedAt(path) > changedAt("dist/.built"))) run("npm run build");
