// boxes.json maps each file name to its labelled objects: [{x, y, width, height, pixels, cx, cy}].
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findBlobs } from "../dist/src/index.js";
import { decodePicture } from "../dist/src/vision/formats/decode.js";
import { readPayload } from "../dist/src/vision/formats/payload.js";
import { teach } from "../dist/src/vision/teaching/teach.js";
import { heading, report } from "./measure.mjs";

const SMALLEST_TEACHER = 1500;

function intersectionOverUnion(a, b) {
  const overlap = (start, length) =>
    Math.max(0, Math.min(a[start] + a[length], b[start] + b[length]) - Math.max(a[start], b[start]));
  const shared = overlap("x", "width") * overlap("y", "height");
  return shared / (a.width * a.height + b.width * b.height - shared);
}

function trials(labelled, allowsHue) {
  return labelled.flatMap((teacher) => {
    const { width, height, pixels, cx, cy } = teacher.boxes.reduce((a, b) => (b.pixels > a.pixels ? b : a));
    if (pixels <= SMALLEST_TEACHER) return [];
    const region = { x: cx - width / 12, y: cy - height / 8, width: width / 6, height: height / 4 };
    const { colors } = teach(teacher.picture, { name: "taught", region, add: false }, [], allowsHue);
    return labelled
      .filter((other) => other !== teacher)
      .map(({ picture, boxes }) => {
        const [largest] = findBlobs(picture, colors);
        return largest !== undefined && boxes.some((box) => intersectionOverUnion(largest, box) >= 0.5);
      });
  });
}

export async function benchTeaching(folder) {
  const labelled = [];
  for (const [name, boxes] of Object.entries(JSON.parse(readFileSync(join(folder, "boxes.json"), "utf8")))) {
    if (boxes.length > 0)
      labelled.push({ boxes, picture: await decodePicture(readPayload(readFileSync(join(folder, name)))) });
  }
  heading(`Teaching on one of ${labelled.length} labelled pictures, and finding the object in the others`);
  for (const [kind, allowsHue] of [
    ["hue ranges", true],
    ["RGB ranges", false],
  ]) {
    const results = trials(labelled, allowsHue);
    const percent = (100 * results.filter(Boolean).length) / results.length;
    report(kind, `${percent.toFixed(1)}% of ${results.length} trials`, allowsHue && "78%", percent >= 78);
  }
}
