import { invalid } from "../../base/errors";
import { type Box, centerOf, contains, grown, overlapOf, round } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { Work } from "../../base/work";
import type { Engine } from "../analysis/analysis";
import { areTwins } from "../analysis/features";
import { boxMatchOf } from "../analysis/judge-boxes";
import { lookOf } from "../color/classifier";
import { bySlot, type Color } from "../color/color";
import { MOST_EXAMPLES, rounded } from "../color/look";
import { SURE_MATCH } from "../objects/match";
import type { FrameObject } from "../objects/object";
import type { Picture } from "../pixels/picture";

// In pixels, for a speck that is hard to hit.
const REACH = 4;
// A ruled-out box stays this far below `minMatch`, so that it does not come back with the next picture's noise.
const CLEARANCE = 0.02;

/** Teaches that the object in a region is not one of its color. Throws if there is none, or if nothing tells it apart. */
export function* ruleOut(
  picture: Picture,
  region: Box,
  colors: readonly Color[],
  engine: Engine,
): Work<{ color: Color; colors: Color[] }> {
  let analysis = yield* engine.analyze(picture, colors);
  const { cx: x, cy: y } = centerOf(region);
  const near = analysis.objects.filter((found) => contains(grown(found, REACH), x, y));
  const pointed = least(near, (found) => -overlapOf(found, region));
  const before = pointed && bySlot(colors)[pointed.slot - 1];
  if (!pointed || !before) throw invalid("There is no object at that spot. Point at a box that should not be there.");
  const known = lookOf(before);
  if (!known) throw invalid(`"${before.name}" was set by its ranges alone. Click a right object of it first.`);
  const refusal = (fault: string): Error => invalid(`That was not ruled out for "${before.name}": ${fault}.`);
  const twin = refusal(
    "it looks just like an object that was taught. Teach it as a color of its own, or leave it out with a region",
  );

  // The patch may come back at another tolerance, as a smaller or a larger box.
  let [look, minMatch] = [known, before.minMatch ?? 0];
  for (let object: FrameObject | undefined = pointed; ; ) {
    const traits = rounded(analysis.traitsOf(object));
    if (look.unlike.length >= MOST_EXAMPLES)
      throw refusal(`it holds ${MOST_EXAMPLES} such lessons already. Teach it anew, or raise its Min. match`);
    if (look.like.some((example) => areTwins(traits, example))) throw twin;
    look = { ...look, unlike: [...look.unlike, traits] };
    minMatch = Math.max(minMatch, round((engine.hueColors ? 0 : boxMatchOf(traits, look)) + CLEARANCE, 2));
    if (minMatch > Math.max(before.minMatch ?? 0, SURE_MATCH)) throw twin;
    const color = { ...before, look, minMatch };
    const corrected = colors.map((other) => (other === before ? color : other));
    analysis = yield* engine.analyze(picture, corrected);
    object = analysis.objects.find((found) => found.color === color.name && contains(found, x, y));
    if (!object) return { color, colors: corrected };
  }
}
