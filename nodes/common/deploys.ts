import type { Node, NodeAPI } from "node-red";

/** Knows whether a deploy is under way, in which nodes come and go and messages between them can be lost. */
export class Deploys {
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

  /** Calls back after each deploy, once all nodes run, until `node` closes. */
  afterEach(listener: () => void, node?: Node): void {
    this.listeners.add(listener);
    node?.on("close", () => this.listeners.delete(listener));
  }

  /** The same, for the next deploy only. */
  afterNext(listener: () => unknown, node?: Node): void {
    const once = (): void => {
      this.listeners.delete(once);
      listener();
    };
    this.afterEach(once, node);
  }
}

const known = new WeakMap<object, Deploys>();

export function deploysOf({ events }: NodeAPI): Deploys {
  const deploys = known.get(events) ?? new Deploys(events);
  known.set(events, deploys);
  return deploys;
}
