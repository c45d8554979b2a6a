import { type Box, centerOf } from "../../base/geometry";
import type { Picture } from "../pixels/picture";
import { meanOf, type Sample, samplesIn } from "../pixels/samples";
import { gaugeOf } from "../pixels/tone";

const SAMPLES = 225;
// A color with less of the area than this is no seed. Lower tries more of them.
const SMALLEST_SHARE = 0.03;
// How fast a pixel's weight falls toward the area's edge.
const EDGE_FALLOFF = 8;
// On a seed's gauge: what is of its color, and what is too like it to be a seed of its own.
const SAME = 1;
const SIMILAR = 1.5;

/** The few colors that an area has, each with a place that shows it. Those that fill its middle come first. */
export function seedsIn(picture: Picture, area: Box, most: number): Sample[] {
  const { cx, cy } = centerOf(area);
  const weightOf = (samples: readonly Sample[]): number =>
    samples.reduce(
      (sum, { x, y }) => sum + Math.exp(-EDGE_FALLOFF * (((x - cx) / area.width) ** 2 + ((y - cy) / area.height) ** 2)),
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
