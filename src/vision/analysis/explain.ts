import { type Box, contains, overlapOf, scaled } from "../../base/geometry";
import { least } from "../../base/statistics";
import type { Work } from "../../base/work";
import { bySlot, type Color } from "../color/color";
import { StepTable, slotOf, stepOf } from "../color/step-table";
import type { Picture } from "../pixels/picture";
import type { Candidate } from "./candidates";
import { matchOf } from "./examples";
import { type Comparison, MATCH_FEATURES } from "./features";
import { MATCHER, preciseEngine } from "./precise-engine";

/** Each gives 1 for about as much as one object varies from picture to picture. They only word what the model has decided. */
const OBJECTIONS = {
  small: (of) => -of("growth") / 0.5,
  large: (of) => of("growth") / 0.5,
  shape: (of) => Math.abs(of("lengthening")) / 0.4,
  ragged: (of) => of("solidityLoss") / 0.2,
  pale: (of) => of("paleness") / 0.12,
  dark: (of) => -of("lightening") / 0.5,
  light: (of) => of("lightening") / 0.5,
  hue: (of) => of("hueDifference") / 12,
  blends: (of) => of("contrastLoss") / 0.3,
  ruledOut: (of) => (of("doubt") > 0.5 ? 6 * of("doubt") : 0),
} satisfies Record<string, (of: (feature: string) => number) => number>;

export interface Explanation {
  color: string;
  match: number;
  /** What speaks most against it, if anything much does. */
  objection?: keyof typeof OBJECTIONS;
}

/** For a pixel, and the box that is drawn there if any. Undefined where there is no patch of a taught color. */
export type Explainer = (x: number, y: number, box?: Box) => Explanation | undefined;

type Tried = { candidate: Candidate; comparison: Comparison; place: Box; match: number };

export function* explainerOf(picture: Picture, colors: readonly Color[]): Work<Explainer> {
  const tried: Tried[] = [];
  const noting = preciseEngine((candidate, comparison) => {
    const place = scaled(candidate.place, picture.width, 0);
    tried.push({ candidate, comparison, place, match: matchOf(candidate, comparison, MATCHER) });
    return 0;
  });
  yield* noting.analyze(picture, colors);
  const table = StepTable.of(colors);
  return (x, y, box) => {
    const code = table.codeOf(table.cellAt(picture, y * picture.width + x));
    const isAt = ({ place, candidate }: Tried): boolean =>
      contains(place, x, y) &&
      (box !== undefined || (slotOf(code) === candidate.component.slot && stepOf(code) <= candidate.step));
    const meritOf = ({ place, match }: Tried): number => (box ? overlapOf(place, box) : match + 1 / place.width);
    const [best] = tried.filter(isAt).sort((a, b) => meritOf(b) - meritOf(a));
    if (!best) return undefined;
    const { candidate, comparison, match } = best;
    const featureOf = (name: string): number => MATCH_FEATURES[name]!(candidate, comparison);
    const [worst, weigh] = least(Object.entries(OBJECTIONS), ([, each]) => -each(featureOf))!;
    const color = bySlot(colors)[candidate.component.slot - 1]!.name;
    return { color, match, objection: weigh(featureOf) >= match ? (worst as Explanation["objection"]) : undefined };
  };
}
