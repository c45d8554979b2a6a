import assert from "node:assert/strict";
import { createTracker, findBlobs, findLine, openCamera, teach } from "../../src";
import { boxOf, paint, RED } from "../support/fixtures";
import { useCleanup } from "../support/machine";

const ballAt = (x) => paint([[x, 60, 20, 20, RED]]);

describe("a script", () => {
  const cleanUp = useCleanup();

  it("teaches on pixels, and follows what it finds", () => {
    const { colors, object } = teach(ballAt(20), { name: "ball", region: { x: 28, y: 68, width: 3, height: 3 } });
    assert.deepEqual(boxOf(object), [20, 60, 20, 20]);
    const tracker = createTracker({ sort: "best", lostAfter: 100 });
    const results = [20, 30, 40, -99, -99].map((x, index) =>
      tracker.update({ width: 176, height: 144, time: 100 * index, objects: findBlobs(ballAt(x), colors) }),
    );
    assert.deepEqual([results[2].target.id, results[2].target.vx, results[2].counts], [1, 100, { ball: 1 }]);
    assert.deepEqual(
      results.map(({ events }) => events[0]?.event),
      [undefined, "appeared", undefined, "lost", undefined],
    );
    assert.throws(() => createTracker({ sorting: "best" }), { code: "INVALID_ARGUMENT" });
    assert.throws(() => tracker.update({ objects: [] }), /width/);
  });

  it("finds a line", () => {
    const floor = (boxes) => paint(boxes, { ground: [220, 220, 220] });
    const { offset, angle } = findLine(floor([[126, 0, 12, 144, [20, 20, 20]]]));
    assert.ok(Math.abs(offset - 0.5) < 0.03 && Math.abs(angle) < 2, `${offset}, ${angle}`);
    assert.equal(findLine(floor([]), { tape: "light" }), null);
  });

  for (const engine of ["precise", "firmware"]) {
    it(`teaches a camera with the ${engine} engine`, async () => {
      const camera = openCamera({ engine });
      cleanUp(() => camera.close());
      const [ball] = (await camera.snapshot()).objects;
      const { color } = await camera.teach({
        name: ball.color,
        region: { x: ball.x, y: ball.y, width: ball.width, height: ball.height },
      });
      assert.ok(color.look && camera.colors.some(({ look }) => look));
    });
  }
});
