import type { Node, NodeAPI } from "node-red";
import { reasonOf } from "../../src/base/errors";
import { isFields } from "../../src/base/validate";
import type { SavedTotals } from "../../src/core/zones/totals-file";

const KEYS = ["totals", "totalsRevision"];

/** Many users keep memory as the default store, and have a second one for what must outlast a restart. */
function lastingStore({ settings }: NodeAPI): string | undefined {
  const stores = isFields(settings.contextStorage) ? Object.entries(settings.contextStorage) : [];
  const lasting = stores.filter(([, store]) => isFields(store) && store.module !== "memory").map(([name]) => name);
  return lasting.find((name) => name === "default" || name === settings.contextStorage?.default) ?? lasting[0];
}

function explain(thrown: unknown): never {
  throw new Error(
    `The totals cannot be kept in the context (${reasonOf(thrown)}). Check contextStorage in settings.js.`,
  );
}

/** A line's totals in its node's context. With callbacks, which every kind of store takes. */
export class ContextTotals {
  private readonly store: string | undefined;

  constructor(
    RED: NodeAPI,
    private readonly node: Node,
  ) {
    this.store = lastingStore(RED);
  }

  /** Anyone can write to a context, so the totals may be anything. */
  load(): Promise<{ revision: number; totals: unknown } | undefined> {
    return new Promise<unknown[]>((resolve, reject) => {
      this.node.context().get(KEYS, this.store, (error, ...values) => (error ? reject(error) : resolve(values)));
    }).then(
      ([totals, revision]) =>
        totals ? { totals, revision: Number.isSafeInteger(revision) ? Number(revision) : 0 } : undefined,
      explain,
    );
  }

  save({ totals, revision }: SavedTotals): Promise<void> {
    return new Promise<void>((resolve, reject) => {
      this.node.context().set(KEYS, [totals, revision], this.store, (error) => (error ? reject(error) : resolve()));
    }).catch(explain);
  }
}
