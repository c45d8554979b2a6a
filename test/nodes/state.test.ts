import assert from "node:assert/strict";
import { useFlows } from "../support/flows";
import { AREA, LAMPS, lamp } from "../support/lamp";
import { eventually } from "../support/waiting";

describe("avrcam-state", () => {
  const flows = useFlows();
  const becomes = ({ output }, state) => eventually(() => output.at(-1)?.payload.state === state);

  for (const engine of ["precise", "firmware"]) {
    it(`is taught by messages, tells each change, and says unknown when the ${engine} engine is blind`, async () => {
      const { virtual, state, command } = await flows.load(
        { engine },
        { virtual: { staleAfter: 0 }, command: {}, state: { name: "boiler", area: AREA, holdFor: 0 } },
      );
      assert.match((await state.ask({ payload: { teach: "off" } })).error.message, /no picture to teach from/);
      let answer;
      for (const name of ["off", "red"]) {
        await virtual.ask({ payload: lamp(LAMPS[name]) });
        answer = await state.ask({ payload: { teach: name } });
        assert.deepEqual([answer.topic, answer.payload.state], ["boiler", name]);
      }
      await virtual.ask({ payload: lamp(LAMPS.off) });
      assert.deepEqual(state.output.at(-1).payload, { state: "off", match: 1, last: "red" });
      assert.equal((await state.ask({ payload: { states: [] } })).payload.state, null);
      assert.equal((await state.ask({ payload: JSON.stringify({ states: answer.states }) })).payload.state, "off");
      await command.ask({ payload: "disconnect" });
      await becomes(state, null);
    });
  }

  it("names a bad setting, and says unknown", async () => {
    const { state, errors } = await flows.load({}, { state: { area: { ...AREA, width: 2 } } });
    await becomes(state, null);
    assert.match((await eventually(() => errors[0])).error.message, /area.width must be/);
  });
});
