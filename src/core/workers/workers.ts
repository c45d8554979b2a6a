import { availableParallelism } from "node:os";
import { relative } from "node:path";
import { Worker } from "node:worker_threads";
import { AvrcamError, reasonOf } from "../../base/errors";
import { clamp } from "../../base/geometry";
import { type Answer, jobs, movingIn, type Order } from "./protocol";

// One core is left to Node-RED. Each worker takes about 20 MB.
const MOST_WORKERS = clamp(availableParallelism() - 1, 1, 8);

export class WorkerLoss extends AvrcamError {
  constructor(reason: unknown) {
    super(
      "NOT_CONNECTED",
      `The thread that looks at the pictures has ended (${reasonOf(reason)}). A new one takes the next picture.`,
    );
  }
}

const threads = new Set<Thread>();
const holders = new Set<(loss: WorkerLoss) => void>();
let lastId = 0;

/** One worker, and the jobs that it owes. Each source, reader and stream has one job at most under way. */
class Thread {
  readonly owed = new Map<number, { resolve(output: unknown): void; reject(cause: Error): void }>();
  // Flags such as --input-type would keep it from starting.
  private readonly worker = new Worker(require.resolve("#worker"), { execArgv: [], name: "avrcam" });

  constructor() {
    let reason: unknown = "it was stopped";
    this.worker
      .on("message", (answer: Answer) => this.settle(answer))
      .on("error", (error) => {
        reason = error;
      })
      .on("exit", () => {
        const loss = new WorkerLoss(reason);
        for (const { reject } of this.owed.values()) reject(loss);
        if (threads.delete(this)) for (const onLoss of holders) onLoss(loss);
      });
  }

  run(order: Order): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage(order, movingIn(order.input));
      this.owed.set(order.id, { resolve, reject });
      this.worker.ref();
    });
  }

  /** It ends as soon as it owes nothing. */
  async retire(): Promise<void> {
    threads.delete(this);
    if (this.owed.size === 0) await this.worker.terminate();
  }

  private settle(answer: Answer): void {
    const { resolve, reject } = this.owed.get(answer.id)!;
    this.owed.delete(answer.id);
    if (this.owed.size === 0) this.worker.unref();
    if (!threads.has(this)) void this.retire();
    if ("output" in answer) resolve(answer.output);
    else reject(answer.code ? new AvrcamError(answer.code, answer.message) : new Error(answer.message));
  }
}

function leastBusy(): Thread {
  const [best] = [...threads].sort((a, b) => a.owed.size - b.owed.size);
  if (best && (best.owed.size === 0 || threads.size >= MOST_WORKERS)) return best;
  const thread = new Thread();
  threads.add(thread);
  return thread;
}

/** Workers start as they are needed while somebody holds them, and end with the last holder. Returns what lets go. */
export function holdWorkers(onLoss: (loss: WorkerLoss) => void): () => Promise<void> {
  holders.add(onLoss);
  return async () => {
    if (holders.delete(onLoss) && holders.size === 0)
      await Promise.all(Array.from(threads, (thread) => thread.retire()));
  };
}

/**
 * Makes a function of the module `file` run in a worker. It takes and gives plain data, and its name must be unique.
 * While nobody holds workers, as with an AVRcam and its small pictures, it runs in this thread.
 */
export function inWorker<Input, Output>(
  file: string,
  job: (input: Input) => Output | Promise<Output>,
): (input: Input) => Promise<Output> {
  const [{ name }, module] = [job, relative(__dirname, file).replace(/\.\w+$/, "")];
  jobs.set(name, job);
  return async (input) =>
    holders.size === 0 ? job(input) : (leastBusy().run({ id: ++lastId, file: module, name, input }) as Promise<Output>);
}
