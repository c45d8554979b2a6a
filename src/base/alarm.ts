// After the event loop has been blocked, timers run before the bytes that arrived meanwhile are read.
const STALL_MS = 50;
const GRACE_MS = 20;

/** A one-shot timer that can be moved, and that does not mistake a busy process for a silent peer. */
export class Alarm {
  private timer: NodeJS.Timeout | undefined;
  private dueAt = 0;

  constructor(private readonly ring: () => void) {}

  get isSet(): boolean {
    return this.timer !== undefined;
  }

  set(ms: number): void {
    const dueAt = performance.now() + ms;
    // Moving it later is the common case, and needs no new timer: the old one looks again.
    const keepsTimer = this.isSet && dueAt >= this.dueAt;
    this.dueAt = dueAt;
    if (!keepsTimer) this.wait(ms, true);
  }

  clear(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private wait(ms: number, allowGrace: boolean): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const late = performance.now() - this.dueAt;
      if (late < 0) this.wait(-late, true);
      else if (late > STALL_MS && allowGrace) this.wait(GRACE_MS, false);
      else {
        this.timer = undefined;
        this.ring();
      }
    }, Math.ceil(ms));
  }
}
