import assert from "node:assert/strict";
import { useRobots } from "../support/closed-loop";
import { COURSES, driveCourse, MOUNTS } from "../support/courses";
import { example } from "../support/node-red";

describe("the example that follows a line, on every course and mount", function () {
  this.timeout(600_000);
  const startRobot = useRobots();

  it("does as it is told in 98% of drives", async () => {
    const start = (pose) => startRobot(example("Follow a line"), pose);
    // Odd seeds mirror the course.
    const drives = Object.keys(COURSES).flatMap((name) =>
      MOUNTS.flatMap((mount, index) => [0, 1].map((side) => [name, mount, 200 + 2 * index + side])),
    );
    const faults = [];
    for (const drive of drives) {
      const fault = await driveCourse(start, ...drive);
      if (fault) faults.push(`${JSON.stringify(drive)}: ${fault}`);
    }
    console.log(`      ${drives.length - faults.length} of ${drives.length}`);
    assert.ok(faults.length <= 0.02 * drives.length, faults.join("\n"));
  });
});
