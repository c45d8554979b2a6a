import assert from "node:assert/strict";
import { Attention } from "../../src/workbench/server/attention";
import { useClock } from "../support/clock";

describe("what a workbench keeps going", () => {
  const clock = useClock();

  it("outlasts a busy spell of Node-RED, and ends when the page falls silent", async () => {
    const told = [];
    const attention = new Attention(() => {
      told.push("start");
      return () => told.push("stop");
    });
    attention.renew();
    clock.stall(4000);
    attention.renew();
    await clock.pass(2900);
    assert.deepEqual(told, ["start"]);
    await clock.pass(200);
    assert.deepEqual(told, ["start", "stop"]);
  });
});
