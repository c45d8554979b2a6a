// Builds dist/: the WebAssembly, the runtime with tsc, and each editor's HTML from its form, script and styles.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { build } from "esbuild";
import { buildWasm } from "./build-wasm.mjs";
import { manifest, root } from "./project.mjs";

const require = createRequire(import.meta.url);

function formOf(folder) {
  if (!existsSync(join(folder, "form.ts"))) return "";
  const type = basename(folder);
  const locale = JSON.parse(readFileSync(join(folder, "locales", "en-US", `${type}.json`), "utf8"));
  const { rows } = require(resolve("dist", folder, "form.js"));
  return require(resolve("dist/nodes/common/form-rows.js")).renderForm(type, rows, locale);
}

async function editorPage(folder) {
  const { outputFiles } = await build({
    entryPoints: [join(folder, "editor.ts")],
    bundle: true,
    target: "es2022",
    outdir: "dist",
    write: false,
  });
  const tagged = outputFiles.map(({ path, text }) =>
    path.endsWith(".css") ? `<style>\n${text}</style>\n` : `<script type="text/javascript">\n${text}</script>\n`,
  );
  return [...tagged, formOf(folder)].join("");
}

process.chdir(root);
rmSync("dist", { recursive: true, force: true });
await buildWasm();
execFileSync(process.execPath, [require.resolve("typescript/bin/tsc")], { stdio: "inherit" });
// tsc spreads it over a fifth more bytes.
cpSync("src/vision/analysis/fitted.json", "dist/src/vision/analysis/fitted.json");

const { nodes, plugins } = manifest["node-red"];
for (const built of Object.values({ ...nodes, ...plugins })) {
  const source = relative("dist", dirname(built));
  writeFileSync(built.replace(/\.js$/, ".html"), await editorPage(source));
  for (const assets of ["locales", "icons"].filter((name) => existsSync(join(source, name)))) {
    cpSync(join(source, assets), join(dirname(built), assets), { recursive: true });
  }
}
writeFileSync("dist/.built", "");
