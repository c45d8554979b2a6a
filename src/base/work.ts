/** A long computation that yields wherever it can be interrupted. */
export type Work<T> = Generator<void, T, void>;

const SLICE_MS = 8;
const SLICE_BYTES = 1024 * 1024;

export function atOnce<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Lets other flows, or the page, run every few milliseconds. */
export async function inSlices<T>(work: Work<T>): Promise<T> {
  for (let sliceStart = performance.now(); ; ) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < SLICE_MS) continue;
    // A browser has no setImmediate.
    await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    sliceStart = performance.now();
  }
}

/** Fresh memory is slow to fill, so that even a copy can hold up other flows. */
export function* copyInto(target: Uint8Array, source: Uint8Array): Work<void> {
  for (let start = 0; start < source.length; start += SLICE_BYTES)
    yield target.set(source.subarray(start, start + SLICE_BYTES), start);
}
