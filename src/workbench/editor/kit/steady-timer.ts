import { sleep } from "./sleep";

const SCRIPT = "onmessage = ({ data }) => setTimeout(() => postMessage(0), data);";

/** One wait at a time that keeps its length in a background tab, where the page's own timers ring once a second at best. */
export class SteadyTimer {
  private readonly address = URL.createObjectURL(new Blob([SCRIPT], { type: "text/javascript" }));
  private readonly worker = new Worker(this.address);

  /** The page's own timer stands by, since a content policy can keep the worker from running. */
  sleep(ms: number): Promise<unknown> {
    const rung = new Promise((resolve) => {
      this.worker.onmessage = resolve;
    });
    this.worker.postMessage(ms);
    return Promise.race([rung, sleep(2 * ms)]);
  }

  close(): void {
    this.worker.terminate();
    URL.revokeObjectURL(this.address);
  }
}
