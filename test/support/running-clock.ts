import { setTimeout as sleep } from "node:timers/promises";
import { install } from "@sinonjs/fake-timers";

/** Gives each test of the suite a clock that runs by itself, for real sockets and programs, and that can skip a wait. */
export function useRunningClock() {
  let clock;
  let waits;
  beforeEach(() => {
    const toFake = ["setTimeout", "clearTimeout", "performance", "Date"];
    clock = install({
      toFake,
      now: Date.now(),
      shouldAdvanceTime: true,
      advanceTimeDelta: 5,
      shouldClearNativeTimers: true,
    });
    waits = new Set();
    globalThis.setTimeout = new Proxy(setTimeout, {
      apply(set, _, args) {
        waits.add(args[1]);
        return set(...args);
      },
    });
  });
  afterEach(() => clock.uninstall());
  return {
    skip: (ms) => clock.tick(ms),
    /** Whether a timer of that length has been set. */
    hasWaitOf: (ms) => waits.has(ms),
    /** Skips a step at each look, until the condition holds. */
    async hurry(step, condition) {
      for (let looks = 0; !(await condition()); looks++) {
        if (looks > 2000) throw new Error(`Not within ${looks * step} ms: ${condition}`);
        clock.tick(step);
        await sleep(10);
      }
    },
  };
}
