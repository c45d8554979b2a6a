import { floorWith } from "./floor";

export const line = (...numbers) => numbers.flatMap((x, index) => (index % 2 ? [] : [[x, numbers[index + 1]]]));
const [STEM, STRAIGHT] = [line(0, -400, 0, 0), line(0, -400, 0, 600)];
/** From the origin, at so many degrees right of straight on. */
const toward = (degrees, length = 600) => [Math.sin, Math.cos].map((part) => length * part((degrees * Math.PI) / 180));
const ring = Array.from({ length: 49 }, (_, index) => toward(7.5 * index, 150)).map(([x, y]) => [x, y + 150]);

/**
 * The tiles of a RoboCup Junior floor, for a robot that comes up the y axis. `exit` is the way that it must leave the origin
 * by, or `goal` where it must get. `turns` is how many junctions it passes. Each is also driven mirrored.
 */
export const COURSES = {
  "a crossing": { lines: [STRAIGHT, line(-600, 0, 600, 0)], turn: "right", exit: 90, turns: 1 },
  "a crossing, straight on": { lines: [STRAIGHT, line(-600, 0, 600, 0)], exit: 0, turns: 1 },
  "a slanted crossing": { lines: [STRAIGHT, [toward(-120), toward(60)]], turn: "right", exit: 60, turns: 1 },
  "a tee": { lines: [STEM, line(-600, 0, 600, 0)], turn: "right", exit: 90, turns: 1 },
  "a side branch": { lines: [STRAIGHT, line(0, 0, 600, 0)], turn: "right", exit: 90, turns: 1 },
  "a side branch, straight on": { lines: [STRAIGHT, line(0, 0, 600, 0)], exit: 0, turns: 1 },
  "a fork": { lines: [STEM, [toward(-40), [0, 0], toward(40)]], turn: "right", exit: 40, turns: 1 },
  "a corner": { lines: [[...STEM, toward(90)]], exit: 90, turns: 0 },
  "a sharp corner": { lines: [[...STEM, toward(135)]], exit: 135, turns: 0 },
  "a gap": { lines: [line(0, -400, 0, -20), line(0, 20, 0, 600)], exit: 0, turns: 0 },
  "a loop": { lines: [STEM, ring], turn: "right", goal: [110, 252], turns: 1 },
  "a dead end": { lines: [STEM], goal: [0, -40], turns: 0, stops: true },
};

export const MOUNTS = [
  { above: 110, ahead: 20, tilt: 70 },
  { above: 130, ahead: 20, tilt: 50 },
  { above: 120, ahead: 40, tilt: 60 },
  { above: 130, ahead: 0, tilt: 65 },
];

const floors = new Map();

/** Drives one course, from a start and with a delay that the seed gives. Resolves with what went wrong, if anything did. */
export async function driveCourse(startRobot, name, mount, seed) {
  const { lines, turn, exit, goal = toward(exit, 190), turns, stops } = COURSES[name];
  const side = seed % 2 ? -1 : 1;
  const key = `${name} ${side}`;
  if (!floors.has(key)) floors.set(key, floorWith(lines.map((points) => points.map(([x, y]) => [side * x, y]))));
  const spread = (salt) => Math.sin(12.9898 * seed + salt);
  const pose = { x: 10 * spread(1), y: -300 + 12 * spread(2), heading: Math.PI / 2 + 0.15 * spread(3) };
  const robot = await startRobot({ ...pose, mount, delay: 1 + ((seed >> 1) % 2) });
  if (turn) await robot.press(side > 0 ? "next: right" : "next: left");
  const turned = () => robot.messages.filter(({ payload }) => payload?.event === "turned").length;
  const isThere = () => Math.hypot(robot.x - side * goal[0], robot.y - goal[1]) < (stops ? 80 : 35);
  for (let step = 0; step < 250; step++) {
    const before = turned();
    await robot.step(floors.get(key)(robot));
    const askew = Math.cos(robot.heading - Math.PI / 2 + (side * exit * Math.PI) / 180);
    if (turned() > before && askew < Math.SQRT1_2) return "it said turned too soon";
    if (robot.isStopped() || (!stops && isThere())) break;
  }
  if (!isThere() || Boolean(stops) !== robot.isStopped())
    return `it ended at ${Math.round(side * robot.x)}, ${Math.round(robot.y)}`;
  return turned() === turns ? undefined : `it said turned ${turned()} times`;
}
