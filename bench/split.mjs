import { atOnce } from "../dist/src/base/work.js";
import { findBlobs } from "../dist/src/index.js";
import { PRECISE_ENGINE } from "../dist/src/vision/analysis/precise-engine.js";
import { blankPicture, fillBox } from "../dist/src/vision/pixels/picture.js";
import { teach } from "../dist/src/vision/teaching/teach.js";
import { alternate, heading, ms, report, timesOf } from "./measure.mjs";
import { HUES, noise } from "./photos.mjs";

const RADIUS = 32;

/** Twelve oranges in four lanes, `pitch` pixels behind each other. */
function belt(pitch) {
  const picture = blankPicture({ width: 640, height: 360 });
  fillBox(picture, { x: 0, y: 0, ...picture }, [90, 90, 95]);
  for (let index = 0; index < 12; index++) {
    const [cx, cy] = [100 + 140 * (index % 4), 60 + pitch * Math.floor(index / 4)];
    for (let row = -RADIUS; row < RADIUS; row++) {
      const half = Math.round(Math.sqrt(RADIUS ** 2 - (row + 0.5) ** 2));
      fillBox(picture, { x: cx - half, y: cy + row, width: 2 * half, height: 1 }, [230, 120, 10]);
    }
  }
  return picture;
}

async function compare(what, picture, colors, { most, repeats = 300 } = {}) {
  const ways = [false, true].map((split) => {
    const chosen = colors.map((color) => ({ ...color, split }));
    return () => timesOf(() => findBlobs(picture, chosen), repeats);
  });
  const [without, apart] = (await alternate([0, 1, 2], ways)).map(({ wall }) => wall);
  const figure = `${ms(apart)}, and ${ms(without)} without (${(apart / without).toFixed(2)} times)`;
  report(what, figure, most && `${most} times`, apart / without <= most);
}

export async function benchSplit() {
  heading("Separating objects that touch");
  const lesson = { name: "orange", region: { x: 96, y: 56, width: 9, height: 9 }, add: false };
  const { colors } = atOnce(teach(belt(100), lesson, [], PRECISE_ENGINE));
  await compare("twelve discs, apart", belt(100), colors, { most: 1.05 });
  await compare("twelve discs in four clumps", belt(56), colors);
  await compare("noise, with 8 hues", noise(640, 480), HUES, { repeats: 10 });
}
