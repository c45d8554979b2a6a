import { Alarm } from "./alarm";
import { AvrcamError } from "./errors";
import { round } from "./geometry";

export interface Watchdog {
  /** Aborts when the time is up, when the outer signal does, and when the work is over. */
  signal: AbortSignal;
  /** Starts the time anew, or a shorter one. */
  feed(ms?: number): void;
  hasExpired(): boolean;
}

/** Runs work that must show progress every `ms`. */
export async function withDeadline<T>(
  ms: number,
  outer: AbortSignal | undefined,
  work: (watchdog: Watchdog) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  let hasExpired = false;
  const alarm = new Alarm(() => {
    hasExpired = true;
    stop();
  });
  alarm.set(ms);
  outer?.addEventListener("abort", stop);
  try {
    return await work({ signal: stopper.signal, feed: (next = ms) => alarm.set(next), hasExpired: () => hasExpired });
  } finally {
    alarm.clear();
    outer?.removeEventListener("abort", stop);
    stop();
  }
}

export function silence(subject: string, ms: number): AvrcamError {
  return new AvrcamError(
    "NOT_CONNECTED",
    `${subject} sent no picture for ${round(ms / 1000, 1)} s. Check it, or raise "Give up after" if it is that slow.`,
  );
}
