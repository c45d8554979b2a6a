import { invalid } from "../../base/errors";
import { contains, grown, overlapOf, round } from "../../base/geometry";
import type { Point } from "../../base/points";
import type { Work } from "../../base/work";
import { analyze, type Engine } from "../analysis/pipeline";
import { assemble } from "../analysis/recognize";
import { bySlot, type Color } from "../color/color";
import { MOST_EXAMPLES, rounded } from "../color/look";
import { lookOf, matcherOf } from "../objects/match";
import type { Picture } from "../pixels/picture";

// In pixels, for a speck that is hard to hit.
const REACH = 4;
// The object that is meant must keep this much room above the color's `minMatch`.
const HEADROOM = 0.7;
// And the false one stays this far below it, so that it does not come back with the next picture's noise.
const CLEARANCE = 0.02;

/** Teaches that the object at a point is not one of its color. Throws if there is none, or if nothing tells it apart. */
export function* ruleOut(
  picture: Picture,
  [x, y]: Point,
  colors: readonly Color[],
  engine: Engine,
): Work<{ color: Color; colors: Color[] }> {
  const analysis = yield* analyze(engine, picture, colors);
  const object = analysis.objects.findLast((found) => contains(grown(found, REACH), x, y));
  const before = object && bySlot(colors)[object.slot - 1];
  if (!object || !before) throw invalid("There is no object at that spot. Point at a box that should not be there.");
  const taught = lookOf(before);
  if (!taught) throw invalid(`"${before.name}" was set by its ranges alone. Click a right object of it first.`);

  const own = analysis.pieces.filter(({ slot }) => slot === object.slot);
  const { traits } = assemble(analysis, own, taught).sort(
    (a, b) => overlapOf(b.object, object) - overlapOf(a.object, object),
  )[0]!;
  const look = { ...taught, unlike: [rounded(traits), ...taught.unlike].slice(0, MOST_EXAMPLES) };
  const { matchOf } = matcherOf(look);
  const minMatch = Math.max(before.minMatch ?? 0, round(matchOf(traits) + CLEARANCE, 2));
  if (minMatch > Math.max(before.minMatch ?? 0, HEADROOM * Math.min(...look.like.map(matchOf)))) {
    throw invalid(
      `That looks just like the object that "${before.name}" was taught from. Teach it as a color of its own, or leave it out with a region.`,
    );
  }
  const color = { ...before, look, minMatch };
  return { color, colors: colors.map((other) => (other === before ? color : other)) };
}
