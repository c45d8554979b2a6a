export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
export const median = (values) => percentile(values, 0.5);
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const ms = (value) => `${value.toFixed(2)} ms`;

export function medianMs(run, repeats) {
  const times = Array.from({ length: repeats }, () => {
    const startedAt = performance.now();
    run();
    return performance.now() - startedAt;
  });
  return median(times);
}

export const heading = (title) => console.log(`\n${title}`);

export function report(what, figure, target, isMet) {
  const verdict = target ? `  (target ${target}: ${isMet ? "met" : "MISSED"})` : "";
  console.log(`  ${what.padEnd(38)}${figure}${verdict}`);
}
