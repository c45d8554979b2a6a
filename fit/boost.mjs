// Gradient-boosted trees for the logistic loss, grown level by level on histograms.
import { randomOf } from "./random.mjs";

const BINS = 64;
const SETTINGS = { trees: 200, depth: 4, rate: 0.1, rowShare: 0.4, featureShare: 0.6, damping: 20 };

const short = (value) => Number(value.toPrecision(4));

/** Each feature's thresholds, and each row's bins. An unknown value is in bin 0, below every threshold. */
function binned(tables, columns) {
  const stride = columns + 2;
  const rows = new Float32Array(tables.reduce((sum, { length }) => sum + length, 0));
  tables.reduce((at, table) => {
    rows.set(table, at);
    return at + table.length;
  }, 0);
  const count = rows.length / stride;
  const columnOf = (column) => Float32Array.from({ length: count }, (_, row) => rows[row * stride + column]);
  const bins = new Uint8Array(count * columns);
  const edges = Array.from({ length: columns }, (_, column) => {
    const values = columnOf(column + 2);
    const sorted = values.filter((value, row) => row % Math.ceil(count / 20_000) === 0 && !Number.isNaN(value)).sort();
    const quantiles = Array.from({ length: BINS - 2 }, (_, at) =>
      short(sorted[Math.floor(((at + 0.5) * sorted.length) / (BINS - 2))] ?? 0),
    );
    const own = Float32Array.from(new Set([short((sorted[0] ?? 0) - 1), ...quantiles]));
    for (let row = 0; row < count; row++) {
      let bin = 0;
      for (let leap = BINS / 2; leap >= 1; leap >>= 1) if (values[row] > own[bin + leap - 1]) bin += leap;
      bins[row * columns + column] = bin;
    }
    return own;
  });
  return { count, bins, edges, targets: columnOf(0), weights: columnOf(1) };
}

const leafOf = (slope, curve, { low, high }) => Math.max(low, Math.min(high, -slope / (curve + SETTINGS.damping)));
const lossOf = (slope, curve, value) => slope * value + ((curve + SETTINGS.damping) * value * value) / 2;

/** A feature with a trend may move the odds only that way, so its two sides get limits that meet between their values. */
function bestSplit(sums, node, chosen, edges, trends) {
  let best = { loss: 0, feature: 0, bin: BINS, sides: [node, node] };
  for (const [place, feature] of chosen.entries()) {
    const own = sums.subarray(2 * BINS * place, 2 * BINS * (place + 1));
    const [slope, curve] = [0, 1].map((side) => own.reduce((sum, each, at) => (at % 2 === side ? sum + each : sum), 0));
    const whole = lossOf(slope, curve, leafOf(slope, curve, node));
    for (let [bin, leftSlope, leftCurve] = [0, 0, 0]; bin < edges[feature].length; bin++) {
      leftSlope += own[2 * bin];
      leftCurve += own[2 * bin + 1];
      const [left, right] = [leafOf(leftSlope, leftCurve, node), leafOf(slope - leftSlope, curve - leftCurve, node)];
      const loss = lossOf(leftSlope, leftCurve, left) + lossOf(slope - leftSlope, curve - leftCurve, right) - whole;
      if (loss >= best.loss || trends[feature] * (right - left) < 0) continue;
      const [lower, upper] = [
        { ...node, high: (left + right) / 2 },
        { ...node, low: (left + right) / 2 },
      ];
      const sides = trends[feature] === 0 ? [node, node] : trends[feature] > 0 ? [lower, upper] : [upper, lower];
      best = {
        loss,
        feature,
        bin,
        sides: [
          { ...sides[0], value: left },
          { ...sides[1], value: right },
        ],
      };
    }
  }
  return best;
}

/** Takes tables of rows, each a target from 0 to 1, a weight, and the features. `trendOf` gives a feature's -1, 0 or 1. */
export function boost(tables, features, trendOf) {
  const { trees, depth, rate, rowShare, featureShare } = SETTINGS;
  const [columns, trends, random] = [features.length, features.map(trendOf), randomOf("boost")];
  const { count, bins, edges, targets, weights } = binned(tables, columns);
  const forest = { features, depth, splits: [], thresholds: [], leaves: [] };
  const [odds, nodeOf, sample] = [new Float32Array(count), new Uint8Array(count), new Int32Array(count)];
  const [slopes, curves] = [new Float32Array(count), new Float32Array(count)];
  const share =
    targets.reduce((sum, target, row) => sum + target * weights[row], 0) /
    weights.reduce((sum, weight) => sum + weight);
  const prior = Math.log(share / (1 - share));
  odds.fill(prior);
  for (let tree = 0; tree < trees; tree++) {
    let size = 0;
    for (let row = 0; row < count; row++) {
      if (random.next() >= rowShare) continue;
      const chance = 1 / (1 + Math.exp(-odds[row]));
      slopes[size] = weights[row] * (chance - targets[row]);
      curves[size] = weights[row] * chance * (1 - chance);
      sample[size++] = row;
    }
    const chosen = Int32Array.from(features.keys()).filter(() => random.chance(featureShare));
    const span = 2 * BINS * chosen.length;
    let nodes = [{ low: -4, high: 4, value: 0 }];
    nodeOf.fill(0);
    for (let level = 0; level < depth; level++) {
      const sums = new Float64Array(nodes.length * span);
      for (let index = 0; index < size; index++) {
        const [start, slope, curve] = [sample[index] * columns, slopes[index], curves[index]];
        for (let place = 0, at = nodeOf[sample[index]] * span; place < chosen.length; place++, at += 2 * BINS) {
          const bin = at + 2 * bins[start + chosen[place]];
          sums[bin] += slope;
          sums[bin + 1] += curve;
        }
      }
      const splits = nodes.map((node, at) => bestSplit(sums.subarray(at * span), node, chosen, edges, trends));
      const [splitOn, splitAt] = ["feature", "bin"].map((key) => Int32Array.from(splits, (split) => split[key]));
      for (let row = 0; row < count; row++)
        nodeOf[row] = 2 * nodeOf[row] + (bins[row * columns + splitOn[nodeOf[row]]] > splitAt[nodeOf[row]] ? 1 : 0);
      forest.splits.push(...splitOn);
      forest.thresholds.push(...splits.map(({ feature, bin }) => short(edges[feature][bin] ?? 0)));
      nodes = splits.flatMap(({ sides }) => sides);
    }
    const leaves = Float64Array.from(nodes, ({ value }) => Math.round(1000 * rate * value) / 1000 + 0);
    forest.leaves.push(...(tree === 0 ? leaves.map((leaf) => short(leaf + prior)) : leaves));
    for (let row = 0; row < count; row++) odds[row] += leaves[nodeOf[row]];
  }
  return forest;
}
