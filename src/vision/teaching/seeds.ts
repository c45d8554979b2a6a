import type { Box } from "../../base/geometry";
import { centerOf } from "../../base/geometry";
import type { Picture } from "../pixels/picture";
import { gaugeOf } from "../pixels/tone";
import type { Sample } from "./samples";
import { meanOf, samplesIn } from "./samples";

const SAMPLES = 225;
const SMALLEST_SHARE = 0.03;
// On a seed's gauge: what is of its color, and what is too like it to be a seed of its own.
const SAME = 1;
const SIMILAR = 1.5;

/** The few colors that an area has, each with a place that shows it. Those that fill its middle come first. */
export function seedsIn(picture: Picture, area: Box, most: number): Sample[] {
  const { cx, cy } = centerOf(area);
  const weightOf = (samples: readonly Sample[]): number =>
    samples.reduce(
      (sum, { x, y }) => sum + Math.exp(-8 * (((x - cx) / area.width) ** 2 + ((y - cy) / area.height) ** 2)),
      0,
    );
  let left = samplesIn(picture, SAMPLES, area);
  const total = weightOf(left);
  const seeds: Sample[] = [];
  while (left.length > 0 && seeds.length < most) {
    const groups = left
      .filter((_, index) => index % 3 === 0)
      .map((leader) => {
        const gauge = gaugeOf(leader.pixel);
        const members = left.filter(({ pixel }) => gauge(...pixel) < SAME);
        return { leader, members, weight: weightOf(members) };
      });
    const { leader, members, weight } = groups.reduce((a, b) => (b.weight > a.weight ? b : a));
    if (weight < SMALLEST_SHARE * total && seeds.length > 0) break;
    const pixel = meanOf(members.map((member) => member.pixel));
    seeds.push({ ...leader, pixel });
    const gauge = gaugeOf(pixel);
    left = left.filter((other) => other !== leader && gauge(...other.pixel) >= SIMILAR);
  }
  return seeds;
}
