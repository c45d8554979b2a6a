import { DUMP_LINE_COUNT, type Message } from "../protocol/messages";

const WHOLE_DUMP_MS = 6500;
const SLOWEST_LINE_MS = 85;
const AFTER_LINE_MS = 350;
// Endless noise or an endless dump must not gag the host for good.
const LONGEST_HOLD_MS = 20_000;

/**
 * Knows until when a dump may be running, whoever asked for it. A byte sent during one can corrupt the camera's color
 * map or hang it. Silence proves nothing, since a loose cable is silent too: so it counts on the lines still to come.
 */
export class DumpGuard {
  private startedAt = -Infinity;
  private endsAt = -Infinity;

  get clearAt(): number {
    return Math.min(this.endsAt, this.startedAt + LONGEST_HOLD_MS);
  }

  get isClear(): boolean {
    return performance.now() >= this.clearAt;
  }

  expectDump(): void {
    this.startedAt = performance.now();
    this.endsAt = this.startedAt + WHOLE_DUMP_MS;
  }

  /** The dump is known to be over, or never began. */
  endDump(restMs: number): void {
    this.endsAt = performance.now() + restMs;
  }

  hear(message: Message): void {
    if (message.type !== "line" && message.type !== "garbage") return;
    const now = performance.now();
    const isRunning = now < this.endsAt;
    if (message.type === "line") {
      if (!isRunning) this.startedAt = now;
      this.endsAt = now + (DUMP_LINE_COUNT - 1 - message.number) * SLOWEST_LINE_MS + AFTER_LINE_MS;
    } else if (isRunning) {
      this.endsAt = Math.max(this.endsAt, now + AFTER_LINE_MS);
    }
  }
}
