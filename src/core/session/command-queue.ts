import { AvrcamError } from "../../base/errors";
import type { Driver } from "./driver";
import { COMMAND_TIMEOUT_MS } from "./timing";

const MAX_WAITING_COMMANDS = 64;

export interface Job {
  /** Does the work, and returns the function that hands over its result. */
  run(driver: Driver): Promise<() => void>;
  fail(error: Error): void;
}

/** Commands that wait their turn. They wait without limit behind other commands, but only 5 s for a connection. */
export class CommandQueue {
  private readonly waiting = new Map<Job, NodeJS.Timeout | undefined>();
  private isServed = false;

  constructor(private readonly explainNoConnection: () => Error) {}

  get isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  add<T>(work: (driver: Driver) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.waiting.size >= MAX_WAITING_COMMANDS) {
        throw new AvrcamError(
          "QUEUE_FULL",
          `${MAX_WAITING_COMMANDS} commands are already waiting for the camera. Send them more slowly: each takes 0.1 s or more.`,
        );
      }
      const run = async (driver: Driver): Promise<() => void> => {
        const result = await work(driver);
        return () => resolve(result);
      };
      this.watch({ run, fail: reject });
    });
  }

  take(): Job | undefined {
    const [job] = this.waiting.keys();
    if (job) this.remove(job);
    return job;
  }

  setServed(isServed: boolean): void {
    if (isServed === this.isServed) return;
    this.isServed = isServed;
    for (const job of this.waiting.keys()) this.watch(job);
  }

  failAll(explain: () => Error): void {
    for (let job = this.take(); job; job = this.take()) job.fail(explain());
  }

  private watch(job: Job): void {
    const giveUp = (): void => {
      this.remove(job);
      job.fail(this.explainNoConnection());
    };
    clearTimeout(this.waiting.get(job));
    this.waiting.set(job, this.isServed ? undefined : setTimeout(giveUp, COMMAND_TIMEOUT_MS));
  }

  private remove(job: Job): void {
    clearTimeout(this.waiting.get(job));
    this.waiting.delete(job);
  }
}
