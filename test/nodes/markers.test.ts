import assert from "node:assert/strict";
import { BLUE, blue, paint, RED, red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { useFolder } from "../support/machine";
import { eventually } from "../support/waiting";

describe("a camera's markers", () => {
  const folder = useFolder();
  const flows = useFlows(() => ({ userDir: folder() }));
  const markers = [{ name: "robot", colors: ["Red", "blue"] }];
  const UPWARD = paint([
    [80, 72, 24, 24, RED],
    [80, 46, 24, 24, BLUE],
  ]);
  const seenBy = ({ output }) => eventually(() => output.find(({ payload }) => payload.objects.length > 0)?.payload);

  for (const engine of ["precise", "firmware"]) {
    it(`come from the ${engine} engine, and from its recording`, async () => {
      const nodes = { virtual: {}, track: { colors: ["ROBOT"] }, command: {} };
      const { virtual, track, command } = await flows.load({ engine, colors: [red, blue], markers }, nodes);
      await command.ask({ command: "startRecording", payload: "run" });
      await virtual.ask({ payload: UPWARD });
      const { objects, counts } = await seenBy(track);
      assert.deepEqual([counts, Math.abs(objects[0].heading - 90) < 5], [{ robot: 1 }, true]);
      await command.ask({ payload: "stopRecording" });
      await flows.unload();

      const replay = await flows.load({ connection: "replay", recording: "run", loop: true }, { track: {} });
      const [{ color, heading }] = (await seenBy(replay.track)).objects;
      assert.deepEqual([color, heading], ["robot", objects[0].heading]);
    });
  }

  it("tell of a color that is missing, until it is there", async () => {
    const { errors, track, command } = await flows.load(
      { engine: "precise", colors: [red], markers },
      { track: {}, command: {} },
    );
    assert.match(
      (await eventually(() => errors[0])).error.message,
      /"robot" has the color "blue", which the camera lacks/,
    );
    await eventually(() => track.statuses().at(-1) === "badMarker");
    await command.ask({ command: "setColors", payload: [red, blue] });
    assert.equal((await command.ask({ payload: "status" })).payload.warning, null);
  });
});
