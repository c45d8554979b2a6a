import { findLine } from "../dist/src/vision/lines/find-lines.js";
import { fillBox } from "../dist/src/vision/pixels/picture.js";
import { alternate, heading, ms, report, timesOf } from "./measure.mjs";

/** A photo as a pale floor, with tape on it. */
function floorOf({ width, height, data }, ...strips) {
  const picture = { width, height, channels: 3, data: data.map((value) => 150 + value / 3) };
  for (const strip of strips) fillBox(picture, strip, [25, 25, 25]);
  return picture;
}

export async function benchLine(photos) {
  heading("Finding a line in 640 × 480, after decoding");
  const [ahead, across] = [
    { x: 290, y: 0, width: 60, height: 480 },
    { x: 0, y: 200, width: 640, height: 50 },
  ];
  for (const [what, strips] of Object.entries({ "a line": [ahead], "a crossing": [ahead, across], "no line": [] })) {
    const floors = photos.map(({ vga }) => floorOf(vga, ...strips));
    const [{ wall }] = await alternate(floors, [(picture) => timesOf(() => findLine(picture, "dark"), 40)]);
    report(what, ms(wall), "2 ms", wall <= 2);
  }
}
