import { AvrcamError } from "./errors";

/** Bounds how many tasks of one kind are unfinished at once. */
export class Capacity {
  private unfinished = 0;

  constructor(
    private readonly limit: number,
    /** The tasks, in the plural. */
    private readonly what: string,
  ) {}

  /** Rejects with QUEUE_FULL instead of starting one too many. */
  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.unfinished >= this.limit) {
      throw new AvrcamError("QUEUE_FULL", `${this.limit} ${this.what} are already waiting. Ask for them more slowly.`);
    }
    this.unfinished++;
    return task().finally(() => this.unfinished--);
  }
}
