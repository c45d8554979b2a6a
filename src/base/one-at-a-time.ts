/** Gives a line in which each job waits for the one before it to end. */
export function oneAtATime(): <T>(job: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (job) => {
    const result = last.then(job);
    // It must not keep the result alive.
    last = Promise.allSettled([result]).then(() => {});
    return result;
  };
}
