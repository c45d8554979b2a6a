import { join } from "node:path";
import { install } from "@sinonjs/fake-timers";
import helper from "node-red-node-test-helper";
import { ROOT } from "./fixtures";
import { NODES, useFlows } from "./flows";
import { eventually } from "./waiting";

const CORE = ["function/10-function", "common/20-inject", "common/90-comment"].map((name) =>
  require(join(ROOT, "node_modules/@node-red/nodes/core", name)),
);
// Millimeters: between the wheels, and how far one at full speed goes from picture to picture.
const [TRACK, STRIDE] = [110, 12];

const FRAME_MS = 33;

/** Gives `startRobot`. A robot's time goes by its pictures, so that it drives alike on any machine. */
export function useRobots() {
  useFlows();
  let clock;
  beforeEach(() => {
    clock = install({ toFake: ["performance"] });
  });
  afterEach(() => clock.uninstall());
  return (flow, pose) => startRobot(clock, flow, pose);
}

/** Runs an example's own flow on pictures from a test, and drives a robot by its "motors". */
async function startRobot(clock, flow, pose) {
  const changes = {
    debug: { type: "helper" },
    "avrcam-virtual": { source: "messages", staleAfter: 0 },
  };
  // An example that runs on the demo scene has no source of its own.
  const source = { id: "eye", type: "avrcam-virtual", z: flow[0].id, camera: flow[1].id, wires: [[]] };
  const withSource = flow.some(({ type }) => type === source.type) ? flow : [...flow, source];
  const nodes = withSource.map((node) => ({ ...node, ...changes[node.type] }));
  await helper.unload();
  await helper.load([...NODES, ...CORE], nodes);
  const nodeOf = (key, value) => helper.getNode(nodes.find((node) => node[key] === value).id);
  const robot = { ...pose, motors: undefined, messages: [] };
  if (flow.some(({ name }) => name === "motors"))
    nodeOf("name", "motors").on("input", ({ payload }) => Object.assign(robot, { motors: payload }));
  for (const { id, name } of flow.filter(({ type, name }) => type === "debug" && name !== "motors"))
    helper.getNode(id).on("input", ({ payload, error }) => robot.messages.push({ name, payload, error }));
  const commands = Array(pose.delay ?? 0).fill(undefined);
  const turns = async () => {
    for (let turn = 0; turn < 12; turn++) await new Promise(setImmediate);
  };
  return Object.assign(robot, {
    async press(name) {
      nodeOf("name", name).receive({});
      await turns();
    },
    /** Its heading is in radians, counterclockwise from x, with y up. */
    async step(picture) {
      clock.tick(FRAME_MS);
      const source = nodeOf("type", "avrcam-virtual");
      await new Promise((resolve) => {
        source.send = resolve;
        source.receive({ payload: picture });
      });
      await turns();
      // The wheels act on a picture only `delay` pictures later.
      commands.push(robot.motors);
      const { left, right } = commands.shift() ?? { left: 0, right: 0 };
      robot.heading += (STRIDE * (right - left)) / TRACK;
      robot.x += ((STRIDE * (left + right)) / 2) * Math.cos(robot.heading);
      robot.y += ((STRIDE * (left + right)) / 2) * Math.sin(robot.heading);
    },
    isStopped: () => robot.motors?.left === 0 && robot.motors.right === 0,
    async goBlind() {
      await nodeOf("type", "avrcam-virtual").close();
      await eventually(robot.isStopped);
    },
  });
}
