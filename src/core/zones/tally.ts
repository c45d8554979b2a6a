import { isFields } from "../../base/validate";
import type { Renames } from "../../vision/color/names";
import type { Direction, LineState, Totals } from "./messages";

// A camera has 8 colors, but a flow can rename them without end. Further names count only in the sums.
const MOST_NAMES = 64;

const none = (): Totals => ({ forward: 0, backward: 0 });

function addTo(totals: Totals, more: unknown): void {
  for (const key of ["forward", "backward"] as const) {
    const count = isFields(more) ? more[key] : 0;
    if (typeof count === "number" && Number.isSafeInteger(count) && count > 0) totals[key] += count;
  }
}

/** A line's totals. */
export class Tally {
  private sums = none();
  private readonly byColor = new Map<string, Totals>();

  count(color: string, direction: Direction): void {
    this.sums[direction]++;
    this.totalsOf(color)[direction]++;
  }

  /** Adds a state that was stored. Anyone can write to a context, so whatever is no count is passed over. */
  restore(stored: unknown): void {
    addTo(this.sums, stored);
    if (!isFields(stored) || !isFields(stored.counts)) return;
    for (const [color, totals] of Object.entries(stored.counts)) addTo(this.totalsOf(color), totals);
  }

  rename(renames: Renames): void {
    const { counts } = this.state();
    this.byColor.clear();
    for (const [color, totals] of Object.entries(counts)) addTo(this.totalsOf(renames.get(color) ?? color), totals);
  }

  reset(): void {
    this.sums = none();
    this.byColor.clear();
  }

  /** Each of `names` is listed, also before its first crossing. */
  state(names: readonly string[] = []): LineState {
    const counts = [...new Set([...names, ...this.byColor.keys()])].map((name) => [
      name,
      { ...(this.byColor.get(name) ?? none()) },
    ]);
    return { ...this.sums, counts: Object.fromEntries(counts) };
  }

  private totalsOf(color: string): Totals {
    const totals = this.byColor.get(color) ?? none();
    if (this.byColor.size < MOST_NAMES) this.byColor.set(color, totals);
    return totals;
  }
}
