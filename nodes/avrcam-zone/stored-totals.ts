import { join } from "node:path";
import type { NodeAPI } from "node-red";
import { asError } from "../../src/base/errors";
import type { Tally } from "../../src/core/zones/tally";
import { TotalsFile } from "../../src/core/zones/totals-file";
import type { NodeSetup } from "../common/camera-node";
import { deploysOf } from "../common/deploys";
import { ContextTotals } from "./context-totals";

/** By node id. Kept across deploys, so that totals which a full disk refused still reach the node's successor. */
const files = new Map<string, TotalsFile>();

function fileOf({ settings: { userDir } }: NodeAPI, id: string): TotalsFile | undefined {
  if (userDir && !files.has(id)) files.set(id, new TotalsFile(join(userDir, "avrcam-totals"), id));
  return files.get(id);
}

/** A disabled node counts too. In a subflow, a node's id is that of its instance, a dash, and its own. */
function isInFlows(RED: NodeAPI, { id, _alias }: NodeSetup["definition"]): boolean {
  const ids: string[] = [];
  RED.nodes.eachNode((node) => void ids.push(node.id));
  return ids.includes(id) || (ids.includes(String(_alias)) && ids.some((instance) => id.startsWith(`${instance}-`)));
}

/**
 * Keeps a line's totals in its node's context, and in a file: with stock settings, Node-RED deletes the context whenever
 * the node closes. The newer of the two counts.
 */
export class StoredTotals {
  readonly loaded: Promise<void>;
  private readonly context: ContextTotals;
  private readonly file: TotalsFile | undefined;
  private revision = 0;
  private lastSaved = "";
  private warned: string[] = [];

  constructor(
    private readonly setup: NodeSetup,
    private readonly tally: Tally,
  ) {
    this.context = new ContextTotals(setup.RED, setup.node);
    this.file = fileOf(setup.RED, setup.node.id);
    this.loaded = this.load();
  }

  async save(): Promise<void> {
    await this.loaded;
    const totals = this.tally.state();
    const text = JSON.stringify(totals);
    if (text === this.lastSaved && this.warned.length === 0) return;
    this.lastSaved = text;
    const saved = { revision: ++this.revision, totals };
    await this.warnOfFailures([this.context.save(saved), this.file?.save(saved)]);
  }

  /** The file of a node that was deleted goes too, as its context does. */
  async close(): Promise<void> {
    const { RED, node, definition } = this.setup;
    deploysOf(RED).afterNext(() => {
      if (isInFlows(RED, definition)) return;
      files.delete(node.id);
      void this.warnOfFailures([this.file?.remove()]);
    });
    await this.save();
  }

  private async load(): Promise<void> {
    const copies = await this.warnOfFailures([this.context.load(), this.file?.load()]);
    const [newest] = copies.sort((a, b) => b.revision - a.revision);
    this.revision = newest?.revision ?? 0;
    this.tally.restore(newest?.totals);
  }

  /** Gives the results there are. A fault is told once, for as long as it lasts. */
  private async warnOfFailures<T>(tasks: (Promise<T | undefined> | undefined)[]): Promise<T[]> {
    const outcomes = await Promise.allSettled(tasks);
    const faults = outcomes.flatMap((each) => (each.status === "rejected" ? [asError(each.reason).message] : []));
    for (const fault of faults) if (!this.warned.includes(fault)) this.setup.node.warn(fault);
    this.warned = faults;
    return outcomes.flatMap((each) => (each.status === "fulfilled" && each.value ? [each.value] : []));
  }
}
