import { asError } from "./errors";

const FIRST_PAUSE_MS = 125;
// Short enough that a replugged camera is tracking again within 5 s.
const LONGEST_PAUSE_MS = 1000;
const MAX_REMEMBERED_CAUSES = 16;

/** Resolves after `ms`, or as soon as the signal aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", finish);
      resolve();
    };
    const timer = setTimeout(finish, ms);
    signal.addEventListener("abort", finish);
  });
}

/** The state of one outage: how long to back off, and which causes have been told already. */
export class Outage {
  private failures = 0;
  private readonly told = new Set<string>();

  constructor(
    private readonly tell: (cause: Error) => void,
    private readonly longestPause = LONGEST_PAUSE_MS,
  ) {}

  note(cause: Error): void {
    if (this.told.has(cause.message) || this.told.size >= MAX_REMEMBERED_CAUSES) return;
    this.told.add(cause.message);
    this.tell(cause);
  }

  nextPause(): number {
    return Math.min(FIRST_PAUSE_MS * 2 ** this.failures++, this.longestPause);
  }

  end(): void {
    this.failures = 0;
    this.told.clear();
  }
}

/** Runs `attempt` again whenever it ends, with back-off, until the signal aborts. Never rejects. */
export async function keepTrying(attempt: () => Promise<void>, outage: Outage, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      await attempt();
    } catch (thrown) {
      if (!signal.aborted) outage.note(asError(thrown));
    }
    await pause(outage.nextPause(), signal);
  }
}
