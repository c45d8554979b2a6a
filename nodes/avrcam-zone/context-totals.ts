// A line's totals in its node's context. With callbacks, which every kind of store takes.

import type { NodeAPI } from "node-red";
import { reasonOf } from "../../src/base/errors";
import { isFields } from "../../src/base/validate";
import type { SavedTotals } from "../../src/core/zones/totals-file";
import type { NodeBasics } from "../common/camera-node";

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

/** Anyone can write to a context, so the totals may be anything. */
export async function loadContext({
  RED,
  node,
}: NodeBasics): Promise<{ revision: number; totals: unknown } | undefined> {
  const [totals, revision] = await new Promise<unknown[]>((resolve, reject) => {
    node.context().get(KEYS, lastingStore(RED), (error, ...values) => (error ? reject(error) : resolve(values)));
  }).catch(explain);
  return totals ? { totals, revision: Number.isSafeInteger(revision) ? Number(revision) : 0 } : undefined;
}

export function saveContext({ RED, node }: NodeBasics, { totals, revision }: SavedTotals): Promise<void> {
  return new Promise<void>((resolve, reject) => {
    node.context().set(KEYS, [totals, revision], lastingStore(RED), (error) => (error ? reject(error) : resolve()));
  }).catch(explain);
}
