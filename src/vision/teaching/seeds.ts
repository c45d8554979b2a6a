import { type Box, centerOf, grown } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { Picture, Rgb } from "../pixels/picture";
import { meanOf, samplesIn } from "../pixels/samples";
import { gaugeOf } from "../pixels/tone";

const SAMPLES = 49;
const MOST_SEEDS = 5;
// In picture widths. A click can land on a bolt or a highlight, so what lies this near it gets a chance too.
const SURROUNDINGS = 0.025;

/** The color in the middle of a region, and then the commonest others in it and around it. None if it is transparent. */
export function seedsIn(picture: Picture, region: Box): Rgb[] {
  const { cx, cy } = centerOf(region);
  const pixelsIn = (box: Box): Rgb[] => samplesIn(picture, SAMPLES, box).map(({ pixel }) => pixel);
  const inside = pixelsIn(region);
  if (inside.length === 0) return [];
  const middle = pixelsIn(grown({ x: Math.round(cx), y: Math.round(cy), width: 1, height: 1 }, 1));
  const seeds = [meanOf(middle.length > 0 ? middle : inside)];
  const kinOf = (pixel: Rgb, among: readonly Rgb[]): Rgb[] => {
    const gauge = gaugeOf(pixel);
    return among.filter((other) => gauge(...other) < 1);
  };
  let left = [...inside, ...pixelsIn(grown(region, SURROUNDINGS * picture.width))];
  for (let taken = kinOf(seeds[0]!, left); seeds.length < MOST_SEEDS; seeds.push(meanOf(taken))) {
    left = left.filter((pixel) => !taken.includes(pixel));
    const kins = left.map((pixel) => kinOf(pixel, left));
    taken = least(kins, (kin) => -kin.length) ?? [];
    if (taken.length === 0) break;
  }
  return seeds;
}
