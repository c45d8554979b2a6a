import type { Node, NodeAPI } from "node-red";
import { reasonOf } from "../../src/base/errors";
import { isFields } from "../../src/base/validate";
import type { Tally } from "../../src/core/zones/tally";

const KEY = "totals";

/** Many users keep memory as the default store, and have a second one for what must outlast a restart. */
function lastingStore({ settings }: NodeAPI): string | undefined {
  const stores = isFields(settings.contextStorage) ? Object.entries(settings.contextStorage) : [];
  const lasting = stores.filter(([, store]) => isFields(store) && store.module !== "memory").map(([name]) => name);
  return lasting.find((name) => name === "default" || name === settings.contextStorage?.default) ?? lasting[0];
}

/** Keeps a line's totals in its node's context. With callbacks, which every kind of store takes. */
export class StoredTotals {
  readonly loaded: Promise<void>;
  private readonly store: string | undefined;

  constructor(
    RED: NodeAPI,
    private readonly node: Node,
    private readonly tally: Tally,
  ) {
    this.store = lastingStore(RED);
    this.loaded = new Promise<void>((resolve) => {
      node.context().get(KEY, this.store, (error, stored) => {
        this.tell(error);
        tally.restore(stored);
        resolve();
      });
    }).catch((thrown: unknown) => this.tell(thrown));
  }

  async save(): Promise<void> {
    await this.loaded;
    await new Promise<void>((resolve) => {
      this.node.context().set(KEY, this.tally.state(), this.store, (error) => resolve(this.tell(error)));
    }).catch((thrown: unknown) => this.tell(thrown));
  }

  private tell(error: unknown): void {
    if (error) this.node.warn(`The totals cannot be kept (${reasonOf(error)}). Check contextStorage in settings.js.`);
  }
}
