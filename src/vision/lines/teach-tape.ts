import { invalid } from "../../base/errors";
import { contains, round, wholeOf } from "../../base/geometry";
import { distanceBetween, type Point } from "../../base/points";
import { least, medianOf } from "../../base/statistics";
import { type Picture, pixelAt, type Rgb } from "../pixels/picture";
import { chromaOf, NOISE } from "./contrast";
import type { TaughtTape } from "./tape";
import { TapeMap } from "./tape-map";
import { type Thumbnail, thumbnailOf } from "./thumbnail";

// In picture widths: the floor is the usual color this far around the click.
const FLOOR_REACH = 0.5;
// Color holds up better than brightness in shadows and glare, so it wins unless brightness is this many times as plain.
const COLOR_PREFERENCE = 1.5;
const LEAST_CONTRAST = 0.15;

function usualColorAround(thumbnail: Thumbnail, [x, y]: Point, across: number, down: number): Rgb {
  const pixels: Rgb[] = [];
  for (let row = y - down; row <= y + down; row++)
    for (let column = x - across; column <= x + across; column++)
      if (contains(wholeOf(thumbnail), column, row)) pixels.push(pixelAt(thumbnail, column, row));
  const usual = (channel: number): number => medianOf(pixels.map((pixel) => pixel[channel]!));
  return [usual(0), usual(1), usual(2)];
}

function kindOf(color: Rgb, floor: Rgb): TaughtTape["kind"] {
  const logOf = (value: number): number => Math.log(value + NOISE);
  const darker = logOf(Math.max(...floor)) - logOf(Math.max(...color));
  const lighter = logOf(Math.min(...color)) - logOf(Math.min(...floor));
  // A black or white tape on a colored floor differs in color too, but so does every gray thing.
  const colorful = Math.min(distanceBetween(chromaOf(color), chromaOf(floor)), 2 * Math.hypot(...chromaOf(color)));
  if (COLOR_PREFERENCE * colorful > Math.max(darker, lighter)) return "colored";
  return darker > lighter ? "dark" : "light";
}

/** Climbs from a point to the tape's middle. */
function middleNear(map: TapeMap, start: Point): Point {
  for (let point = start; ; ) {
    const [x, y] = point;
    const around = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across): Point => [x + across, y + down]));
    const deepest = least([point, ...around], (each) => -map.depthAt(each))!;
    if (deepest === point || distanceBetween(start, deepest) > map.depthAt(deepest)) return point;
    point = deepest;
  }
}

/** Learns the tape at a pixel. Throws if there is none. */
export function teachTape(picture: Picture, [x, y]: Point): TaughtTape {
  if (!contains(wholeOf(picture), x, y))
    throw invalid(
      `That spot lies outside the picture, which is ${picture.width} × ${picture.height}. Point at the tape.`,
    );
  const thumbnail = thumbnailOf(picture);
  const { width, height, scale } = thumbnail;
  const spot: Point = [Math.min(width - 1, Math.floor(x / scale)), Math.min(height - 1, Math.floor(y / scale))];
  const color = usualColorAround(thumbnail, spot, 1, 1);
  const reach = Math.round(FLOOR_REACH * width);
  const floor = usualColorAround(thumbnail, spot, reach, reach >> 2);
  const guess = { kind: kindOf(color, floor), color, floor, width: 1, contrast: LEAST_CONTRAST };
  const contrast = new TapeMap(thumbnail, guess, "one").contrastAt(spot);
  const map = new TapeMap(thumbnail, { ...guess, contrast }, "one");
  const middle = middleNear(map, spot);
  if (Math.min(contrast, map.contrastAt(middle)) < LEAST_CONTRAST || map.depthAt(middle) === 0)
    throw invalid(
      "Nothing stands out from the floor at that spot. Click the middle of the tape, near the foot of the picture.",
    );
  return {
    ...guess,
    width: round((2 * map.depthAt(middle) - 1) / width, 3),
    contrast: round(map.contrastAt(middle), 2),
  };
}
