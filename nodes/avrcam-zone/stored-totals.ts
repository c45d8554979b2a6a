import type { NodeAPI } from "node-red";
import { asError } from "../../src/base/errors";
import { Tally } from "../../src/core/zones/tally";
import { TotalsFile } from "../../src/core/zones/totals-file";
import type { NodeSetup } from "../common/camera-node";
import { userFolder } from "../common/config-node";
import { loadContext, saveContext } from "./context-totals";

/** By node id. Kept across deploys, so that totals which are not on the disk still reach the node's successor. */
const files = new Map<string, TotalsFile>();

function fileOf(RED: NodeAPI, id: string): TotalsFile | undefined {
  if (RED.settings.userDir && !files.has(id)) files.set(id, new TotalsFile(userFolder(RED, "avrcam-totals"), id));
  return files.get(id);
}

/**
 * Keeps a line's totals in its node's context, and in a file: with stock settings, Node-RED deletes the context whenever
 * the node closes. The newer of the two counts. The file outlasts its node, which may only have gone with a project
 * or an edit that comes back.
 */
export class StoredTotals {
  readonly loaded: Promise<void>;
  private readonly file: TotalsFile | undefined;
  private revision = 0;
  /** A line that has never counted needs no file. */
  private lastSaved = JSON.stringify(new Tally().state());
  private warned: string[] = [];

  constructor(
    private readonly setup: NodeSetup,
    private readonly tally: Tally,
  ) {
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
    await this.warnOfFailures([saveContext(this.setup, saved), this.file?.save(saved)]);
  }

  private async load(): Promise<void> {
    const copies = await this.warnOfFailures([loadContext(this.setup), this.file?.load()]);
    const [newest] = copies.sort((a, b) => b.revision - a.revision);
    this.revision = newest?.revision ?? 0;
    // The other copy may be older, or missing.
    if (newest) this.lastSaved = "";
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
