import assert from "node:assert/strict";
import { paint, RED, red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { eventually } from "../support/waiting";

describe("avrcam-line", () => {
  const flows = useFlows();
  const floor = (...boxes) => paint(boxes, { width: 176, height: 144, ground: [190, 190, 185] });
  const TAPE = floor([120, 0, 16, 144, RED]);
  const load = (camera, line) => flows.load(camera, { virtual: { staleAfter: 0 }, line, command: {} });
  const linesOf = ({ output }) => output.map(({ payload }) => payload.line);
  const lastIs = (node, holds) => eventually(() => node.output.length > 0 && holds(linesOf(node).at(-1)));

  it("is taught by a command, has places, and sends one null at the start and one for each loss", async () => {
    const corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ];
    const spots = corners.map(([x, y]) => ({ picture: [x, y], place: [176 * x, 144 * (1 - y)] }));
    const { virtual, line, command } = await load({ engine: "precise", floor: spots }, {});
    await virtual.ask({ payload: TAPE });
    line.send(await command.ask({ command: "teachTape", payload: { x: 128, y: 130 } }));
    await virtual.ask({ payload: TAPE });
    await lastIs(line, Boolean);
    const { offset, angle, width, places, junction } = linesOf(line).at(-1);
    assert.ok(
      Math.abs(offset - 0.457) < 0.02 && Math.abs(angle) < 2 && Math.abs(width - 16) < 2,
      `${offset} ${angle} ${width}`,
    );
    assert.ok(junction === null && places.every(([x]) => Math.abs(x - 128) < 2), `${places}`);

    for (const payload of [floor(), floor(), TAPE]) await virtual.ask({ payload });
    await command.ask({ payload: "stopTracking" });
    await lastIs(line, (last) => last === null);
    assert.deepEqual(linesOf(line).map(Boolean), [false, true, false, true, false]);
    assert.deepEqual(
      line.events.map(({ payload }) => payload.event),
      ["found", "lost", "found", "lost"],
    );
  });

  it("gives null for what an AVRcam's boxes cannot tell", async () => {
    const { virtual, line } = await load({ colors: [red] }, { color: "Red" });
    await virtual.ask({ payload: TAPE });
    await lastIs(line, Boolean);
    const { offset, angle, width, junction } = linesOf(line).at(-1);
    assert.deepEqual([Math.abs(offset - 0.457) < 0.06, angle, width, junction], [true, null, null, null]);
    await virtual.ask({ payload: floor([80, 100, 16, 40, RED], [110, 40, 16, 40, RED]) });
    await lastIs(line, (last) => last?.angle > 20);
    await virtual.ask({ payload: floor() });
    await lastIs(line, (last) => last === null);
  });

  it("says that an AVRcam needs a color, and stops the robot", async () => {
    const { line, errors } = await load({}, {});
    assert.match((await eventually(() => errors[0])).error.message, /sends only boxes/);
    assert.deepEqual(linesOf(line), [null]);
  });
});
