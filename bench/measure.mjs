export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
export const median = (values) => percentile(values, 0.5);
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const ms = (value) => `${value.toFixed(2)} ms`;

/** The median wall time of `run`, and the mean CPU time of all the process's threads, in ms. */
export async function timesOf(run, repeats) {
  // Starting the peer forks this process, after which each page of its memory is slow once.
  for (let warmUp = 0; warmUp < repeats; warmUp++) await run();
  const times = [];
  const cpuBefore = process.cpuUsage();
  while (times.length < repeats) {
    const startedAt = performance.now();
    await run();
    times.push(performance.now() - startedAt);
  }
  const { user, system } = process.cpuUsage(cpuBefore);
  return { wall: median(times), cpu: (user + system) / 1000 / repeats };
}

/** Gives each input to each contestant in turn, so that a busy spell hits them alike. Returns their mean times. */
export async function alternate(inputs, contestants) {
  const rounds = [];
  for (const input of inputs) {
    const round = [];
    for (const measure of contestants) round.push(await measure(input));
    rounds.push(round);
  }
  const meanOf = (index, key) => mean(rounds.map((round) => round[index][key]));
  return contestants.map((_, index) => ({ wall: meanOf(index, "wall"), cpu: meanOf(index, "cpu") }));
}

export const withCpu = ({ wall, cpu }) => `${ms(wall)} (CPU ${cpu.toFixed(2)})`;

export const heading = (title) => console.log(`\n${title}`);

export function report(what, figure, target, isMet) {
  const verdict = target ? `  (target ${target}: ${isMet ? "met" : "MISSED"})` : "";
  console.log(`  ${what.padEnd(38)}${figure}${verdict}`);
}
