// npm run bench [-- folder …]. A folder with a boxes.json measures teaching; any other gives the pictures to time.
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { benchEngine } from "./engine.mjs";
import { benchJpeg } from "./jpeg.mjs";
import { benchLink } from "./link.mjs";
import { startNodeRed } from "./node-red.mjs";
import { loadPhotos } from "./photos.mjs";
import { benchTeaching } from "./teaching.mjs";

const folders = process.argv.slice(2).map((folder) => resolve(process.env.INIT_CWD ?? ".", folder));
const isLabelled = (folder) => existsSync(join(folder, "boxes.json"));
const photos = await loadPhotos(folders.filter((folder) => !isLabelled(folder)));

console.log(`${cpus().length} × ${cpus()[0].model}, Node.js ${process.versions.node}`);
benchEngine(photos);
const nodeRed = await startNodeRed();
try {
  await benchJpeg(nodeRed, photos);
  await benchLink(nodeRed);
} finally {
  await nodeRed.stop();
}
for (const folder of folders.filter(isLabelled)) await benchTeaching(folder);
