// npm run bench [-- folder …]. Labelled folders measure teaching; any other gives the pictures to time.
import { cpus } from "node:os";
import { resolve } from "node:path";
import { benchCameras } from "./cameras.mjs";
import { benchEngine } from "./engine.mjs";
import { benchJpeg } from "./jpeg.mjs";
import { benchLine } from "./line.mjs";
import { benchLink } from "./link.mjs";
import { startNodeRed } from "./node-red.mjs";
import { loadPhotos } from "./photos.mjs";
import { benchSplit } from "./split.mjs";
import { benchStream } from "./stream.mjs";
import { benchTeaching, isLabelled } from "./teaching.mjs";
import { benchVideo } from "./video.mjs";

const folders = process.argv.slice(2).map((folder) => resolve(process.env.INIT_CWD ?? ".", folder));
const labelled = folders.filter(isLabelled);

async function benchSpeed(photos) {
  await benchEngine(photos);
  await benchSplit();
  await benchLine(photos);
  const nodeRed = await startNodeRed();
  try {
    await benchJpeg(nodeRed, photos);
    await benchCameras(nodeRed, photos);
    await benchVideo(nodeRed, photos);
    await benchStream(nodeRed, photos);
    await benchLink(nodeRed);
  } finally {
    await nodeRed.stop();
  }
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node.js ${process.versions.node}`);
if (folders.length === 0 || labelled.length < folders.length) {
  await benchSpeed(await loadPhotos(folders.filter((folder) => !labelled.includes(folder))));
}
if (labelled.length > 0) await benchTeaching(labelled);
