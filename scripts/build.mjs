// Builds dist/: the runtime with tsc, and each editor's HTML from its form, script and styles.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import { manifest, root } from "./project.mjs";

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
  const form = join(folder, "form.html");
  return [...tagged, existsSync(form) ? readFileSync(form, "utf8") : ""].join("");
}

process.chdir(root);
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });

const { nodes, plugins } = manifest["node-red"];
for (const built of Object.values({ ...nodes, ...plugins })) {
  const source = relative("dist", dirname(built));
  writeFileSync(built.replace(/\.js$/, ".html"), await editorPage(source));
  for (const assets of ["locales", "icons"].filter((name) => existsSync(join(source, name)))) {
    cpSync(join(source, assets), join(dirname(built), assets), { recursive: true });
  }
}
writeFileSync("dist/.built", "");
