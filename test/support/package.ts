import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./fixtures";
import { makeFolder, removeFolder } from "./machine";

// npm hands a script its own settings, among them this project's folder as the place to install to.
for (const key of Object.keys(process.env))
  if (/^npm_(config_(local_)?prefix|package_)/.test(key)) delete process.env[key];

export const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

/** Packs the project, or a package of the registry, into `folder`. Gives npm's report, and the path as `tarball`. */
export function pack(folder, ...spec) {
  const [report] = Object.values(
    JSON.parse(run("npm", ["pack", "--json", "--pack-destination", folder, ...spec], ROOT)),
  );
  return { ...report, tarball: join(folder, report.filename) };
}

/** The project, packed once for the suite. */
export function usePackage() {
  let scratch;
  const packed = {
    /** Makes a folder outside the checkout, and runs `npm install` with `args` there, if there are any. */
    install(name, ...args) {
      const folder = join(scratch, name);
      mkdirSync(folder);
      writeFileSync(join(folder, "package.json"), "{}");
      if (args.length > 0) run("npm", ["install", "--no-audit", "--no-fund", ...args], folder);
      return folder;
    },
  };
  before(() => {
    scratch = makeFolder();
    Object.assign(packed, pack(scratch));
  });
  after(() => removeFolder(scratch));
  return packed;
}
