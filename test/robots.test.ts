import assert from "node:assert/strict";
import { distanceTo } from "../src/base/polyline";
import { useRobots } from "./support/closed-loop";
import { COURSES, driveCourse, line, MOUNTS } from "./support/courses";
import { floorWith, viewOfBall } from "./support/floor";
import { example } from "./support/node-red";
import { disk, scene } from "./support/shapes";

const NORTH = Math.PI / 2;

describe("the example that follows a line, in a closed loop", () => {
  const startRobot = useRobots();
  const start = (pose) => startRobot(example("Follow a line"), pose);
  const eventsOf = ({ messages }) => messages.map(({ payload, error }) => error?.message ?? payload.event);

  /** Until it stops, and never far from the tape. */
  async function drive(robot, lines, { steps = 400, onStep = () => {}, ...look } = {}) {
    const view = floorWith(lines, look);
    for (let step = 0; step < steps && !(step > 0 && robot.isStopped()); step++) {
      await robot.step(view(robot));
      await onStep();
      const off = Math.min(...lines.map((each) => distanceTo(each, [robot.x, robot.y])));
      assert.ok(off < 70, `${off} mm off at ${robot.x}, ${robot.y}`);
    }
  }

  for (const [index, name] of Object.keys(COURSES).entries())
    it(`takes ${name}`, async () =>
      assert.equal(await driveCourse(start, name, MOUNTS[index % MOUNTS.length], index), undefined));

  it("does a figure of eight through a shadow, straight over its crossing", async () => {
    const at = (angle) => [650 * Math.cos(angle), 330 * Math.sin(2 * angle)];
    const eight = Array.from({ length: 121 }, (_, index) => at((index * Math.PI) / 60));
    const robot = await start({ x: 650, y: 0, heading: NORTH });
    const quarters = [];
    const onStep = () => {
      const quarter =
        Math.hypot(robot.x, robot.y) > 400 && Math.abs(robot.y) > 200 && `${Math.sign(robot.x)},${Math.sign(robot.y)}`;
      if (quarter && quarter !== quarters.at(-1)) quarters.push(quarter);
    };
    await drive(robot, [eight], { steps: 800, onStep, shade: (x) => (x < -300 ? 0.55 : 1) });
    assert.deepEqual(quarters.slice(0, 5), ["1,1", "-1,-1", "-1,1", "1,-1", "1,1"]);
    assert.deepEqual(eventsOf(robot).slice(0, 5), ["found", "junction", "turned", "junction", "turned"]);
  });

  it("takes a left and then a right on request, and then goes straight again", async () => {
    const lines = [
      line(0, -500, 0, 400),
      line(400, 0, -900, 0),
      line(-500, -300, -500, 900),
      line(-800, 500, -200, 500),
    ];
    const robot = await start({ x: 10, y: -450, heading: NORTH });
    await robot.press("next: left");
    let hasAsked = false;
    const onStep = async () => {
      if (hasAsked || !eventsOf(robot).includes("turned")) return;
      hasAsked = true;
      await robot.press("next: right");
    };
    await drive(robot, lines, { onStep });
    assert.ok(Math.abs(robot.x + 500) < 20 && robot.y > 750, `${robot.x}, ${robot.y}`);
    assert.deepEqual(eventsOf(robot), ["found", ...Array(3).fill(["junction", "turned"]).flat(), "lost"]);
  });

  it("bridges a gap, takes a sharp corner, and stops where the tape ends", async () => {
    const robot = await start({ x: 0, y: -450, heading: NORTH + 0.2 });
    await drive(robot, [line(0, -500, 0, -200), line(0, -140, 0, 200, 400, 200)]);
    assert.ok(robot.isStopped() && robot.x > 280 && robot.x < 400, `${robot.x}, ${robot.y}`);
    assert.deepEqual(eventsOf(robot), ["found", "lost"]);
  });

  it("stops when the camera goes blind", async () => {
    const robot = await start({ x: 0, y: -450, heading: NORTH });
    await drive(robot, [line(0, -500, 0, 500)], { steps: 5 });
    assert.ok(!robot.isStopped());
    await robot.goBlind();
  });
});

describe("the examples that go by a ball, in a closed loop", () => {
  const startRobot = useRobots();

  for (const ball of [
    [560, 1300, 33],
    [-300, 800, 33],
    [0, 220, 33],
  ]) {
    it(`the robot turns to a ball at ${ball}, and keeps 35 cm from it`, async () => {
      const robot = await startRobot(example("Follow a ball"), { x: 0, y: 0, heading: NORTH, delay: 2 });
      for (let step = 0; step < 200; step++)
        await robot.step(viewOfBall(ball, [robot.x, robot.y, 110], robot.heading, -0.2));
      const [east, north] = [ball[0] - robot.x, ball[1] - robot.y];
      const [distance, off] = [Math.hypot(east, north), Math.atan2(north, east) - robot.heading];
      assert.ok(Math.abs(distance - 350) < 40 && Math.abs(off) < 0.05, `${distance} mm, ${off} radians`);
    });
  }

  it("the servos center a ball, and do not swing past it", async () => {
    const turret = await startRobot(example("Pan and tilt"), {});
    const turned = (name) =>
      (((turret.messages.findLast((each) => each.name === name)?.payload ?? 90) - 90) * Math.PI) / 180;
    const [wanted, late] = [
      Math.atan2(300, 900),
      [
        [0, 0],
        [0, 0],
      ],
    ];
    for (let step = 0; step < 120; step++) {
      late.push([turned("pan"), turned("tilt")]);
      const [pan, tilt] = late.shift();
      await turret.step(viewOfBall([300, 900, 200], [0, 0, 0], NORTH - pan, tilt));
      assert.ok(pan < wanted + 0.02);
    }
    assert.ok(Math.abs(turned("pan") - wanted) < 0.02 && Math.abs(turned("tilt") - Math.atan2(200, 949)) < 0.02);
  });
});

describe("the example that drives to a spot, in a closed loop", () => {
  const startRobot = useRobots();

  /** From the ceiling: 1200 × 900 mm, with y up. */
  function viewOf({ x, y, heading }) {
    const patch = (ahead, rgb) =>
      disk(
        Math.round((x + ahead * Math.cos(heading)) / 3.75),
        Math.round(240 - (y + ahead * Math.sin(heading)) / 3.75),
        6,
        rgb,
      );
    return scene(patch(-26, [220, 30, 30]), patch(26, [30, 60, 220]));
  }

  for (const heading of [0, 2, 3.6, 5.5]) {
    it(`arrives from a heading of ${heading} radians, and stays there`, async () => {
      const robot = await startRobot(example("Drive to a spot"), { x: 1000, y: 200, heading, delay: 2 });
      await robot.step(viewOf(robot));
      assert.ok(robot.isStopped());
      await robot.press("to the middle");
      for (let step = 0; step < 150; step++) await robot.step(viewOf(robot));
      assert.ok(robot.isStopped() && Math.hypot(robot.x - 600, robot.y - 450) < 35, `${robot.x}, ${robot.y}`);
    });
  }

  it("stops when its marker is not seen", async () => {
    const robot = await startRobot(example("Drive to a spot"), { x: 1000, y: 200, heading: 2.6 });
    await robot.press("to the middle");
    await robot.step(viewOf(robot));
    assert.ok(!robot.isStopped());
    await robot.step(scene(disk(100, 100, 6, [220, 30, 30])));
    assert.ok(robot.isStopped());
  });
});
