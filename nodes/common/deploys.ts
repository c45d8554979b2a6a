import type { NodeAPI } from "node-red";

/** Knows whether a deploy is under way, in which nodes come and go and messages between them can be lost. */
class Deploys {
  isUnderWay = false;
  private readonly listeners = new Set<() => void>();

  constructor(events: NodeAPI["events"]) {
    events.on("flows:stopping", () => {
      this.isUnderWay = true;
    });
    events.on("flows:started", () => {
      this.isUnderWay = false;
      for (const listener of [...this.listeners]) listener();
    });
  }

  /** Calls back after each deploy, once all nodes run. Returns what ends that. */
  afterEach(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** The same, for the next deploy only. */
  afterNext(listener: () => unknown): () => void {
    const stop = this.afterEach(() => {
      stop();
      listener();
    });
    return stop;
  }
}

const known = new WeakMap<object, Deploys>();

export function deploysOf({ events }: NodeAPI): Deploys {
  const deploys = known.get(events) ?? new Deploys(events);
  known.set(events, deploys);
  return deploys;
}
