import type { Candidate } from "./candidates";
import type { Features } from "./features";
import fitted from "./fitted.json";

/** Boosted trees, as `npm run fit` writes them. Each is complete, and lists its nodes level by level. */
interface Forest {
  features: string[];
  depth: number;
  /** By node: the index of a feature. A value above the threshold goes right, and one that is unknown left. */
  splits: number[];
  thresholds: number[];
  /** Their sum over all trees is the log-odds. */
  leaves: number[];
}

/** Gives 0–1. */
export type Judge<Context> = (candidate: Candidate, context: Context) => number;

// Log-odds below which a candidate is given up, which spares most of them the later trees.
const HOPELESS = -6;

/** One forest tells which candidate a user has pointed at, and one which are objects of a taught color. */
export const FITTED: Record<"picker" | "matcher", Forest> = fitted;

export function judgeBy<Context>(forest: Forest, features: Features<Context>): Judge<Context> {
  const measures = forest.features.map((name) => features[name]!);
  const values = new Float32Array(measures.length);
  const splits = Uint8Array.from(forest.splits);
  const [thresholds, leaves] = [Float32Array.from(forest.thresholds), Float32Array.from(forest.leaves)];
  const nodes = 2 ** forest.depth - 1;
  return (candidate, context) => {
    for (let index = 0; index < values.length; index++) values[index] = measures[index]!(candidate, context);
    let sum = 0;
    for (let root = 0, tree = 0; root < splits.length && sum > HOPELESS; root += nodes, tree++) {
      let node = 0;
      while (node < nodes) node = 2 * node + 1 + Number(values[splits[root + node]!]! > thresholds[root + node]!);
      sum += leaves[root + tree + node - nodes]!;
    }
    return 1 / (1 + Math.exp(-sum));
  };
}
