import { install } from "@sinonjs/fake-timers";

export function installClock() {
  return install({
    toFake: [
      "setTimeout",
      "clearTimeout",
      "setInterval",
      "clearInterval",
      "setImmediate",
      "clearImmediate",
      "performance",
      "Date",
    ],
  });
}

/** Gives each test of the suite a fake clock. */
export function useClock() {
  let clock;
  beforeEach(() => {
    clock = installClock();
  });
  afterEach(() => clock.uninstall());
  return {
    pass: (ms) => clock.tickAsync(ms),
    /** Moves the time on without running timers, as when the event loop is blocked. */
    stall: (ms) => clock.jump(ms),
    timers: () => clock.countTimers(),
    /** Lets time pass until the condition holds, and returns how much did. */
    async until(condition, limit = 30_000) {
      const start = clock.now;
      while (!condition()) {
        if (clock.now - start >= limit) throw new Error(`Not within ${limit} ms: ${condition}`);
        await clock.tickAsync(10);
      }
      return clock.now - start;
    },
    async settle(promise, limit) {
      let isSettled = false;
      const note = () => {
        isSettled = true;
      };
      promise.then(note, note);
      await this.until(() => isSettled, limit);
      return promise;
    },
  };
}
