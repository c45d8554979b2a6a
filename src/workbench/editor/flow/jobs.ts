// Each job's flow is a part of a shipped example, so that there is one copy of it.

import counting from "../../../../examples/Count objects by color.json";
import dashboard from "../../../../examples/Dashboard.json";
import driving from "../../../../examples/Drive to a spot.json";
import ball from "../../../../examples/Follow a ball.json";
import line from "../../../../examples/Follow a line.json";
import lamp from "../../../../examples/Status light to MQTT.json";
import webcam from "../../../../examples/Track from a USB webcam.json";
import area from "../../../../examples/Watch an area.json";
import { type Fields, readOr } from "../../../base/validate";
import { readFloor } from "../../../core/tracking/floor";
import { isStarter } from "../../../vision/color/starters";
import { CONFIG_TYPE, colorsOf, freePath, freeStreamPath, isVirtualCamera, markersOf } from "./camera-nodes";
import { FlowEdit, footOf } from "./flow-edit";

/** What the user must still give. */
export type Step = "object" | "line" | "area" | "spot" | "states" | "tape" | "marker";

interface Job {
  example: Fields[];
  /** The name of the node that does the job. All that is wired to it comes along. */
  node: string;
  steps: Step[];
  icon: string;
}

export const JOBS = {
  find: { example: webcam, node: "track", steps: ["object"], icon: "crosshairs" },
  count: { example: counting, node: "in view", steps: ["object"], icon: "th" },
  cross: { example: counting, node: "gate", steps: ["object", "line"], icon: "sign-in" },
  area: { example: area, node: "area", steps: ["object", "area"], icon: "square-o" },
  lamp: { example: lamp, node: "lamp", steps: ["spot", "states"], icon: "lightbulb-o" },
  ball: { example: ball, node: "ball", steps: ["object"], icon: "futbol-o" },
  line: { example: line, node: "", steps: ["tape"], icon: "road" },
  robot: { example: driving, node: "the robot", steps: ["marker"], icon: "location-arrow" },
} satisfies Record<string, Job>;

export type JobName = keyof typeof JOBS;

export const hasDashboard = (): boolean => RED.nodes.getType("ui-base") !== undefined;

const wiresOf = ({ wires = [] }: Fields): unknown[] => (wires as unknown[][]).flat();

/** The nodes that are wired to the first, with their config nodes but the camera. */
function partOf(example: readonly Fields[], first: Fields[]): Fields[] {
  const part = new Set(first);
  for (const node of part)
    for (const other of example) {
      const isUsed =
        !other.z && !["tab", CONFIG_TYPE].includes(String(other.type)) && Object.values(node).includes(other.id);
      if (isUsed || wiresOf(node).includes(other.id) || wiresOf(other).includes(node.id)) part.add(other);
    }
  return [...part];
}

/** Copies with new ids, from row `top` of flow `z` down. `known` has the ids of nodes that the editor has already. */
function copiesOf(part: readonly Fields[], known: Map<unknown, string>, z: string, top: number): Fields[] {
  const fresh = part.filter(({ id }) => !known.has(id));
  const ids = new Map([...known, ...fresh.map(({ id }) => [id, RED.nodes.id()] as const)]);
  const highest = Math.min(...fresh.flatMap(({ y }) => (y ? [Number(y)] : [])));
  const copies: Fields[] = JSON.parse(JSON.stringify(fresh), (_, value: unknown) => ids.get(value) ?? value);
  return copies.map((node) => (node.z ? { ...node, z, y: top + Number(node.y) - highest } : node));
}

const cameraIn = (example: readonly Fields[]): Fields => example.find(({ type }) => type === CONFIG_TYPE)!;

function dashboardFor(camera: EditorNode, z: string, top: number): Fields[] {
  const example: Fields[] = dashboard;
  const known = new Map([[cameraIn(example).id, camera.id]]);
  const takenPaths: unknown[] = [];
  RED.nodes.eachConfig(({ id, type, path }) => {
    // Dashboard 2 allows only one base, and shows no page while two have the same path.
    if (type === "ui-base") known.set(example.find((node) => node.type === type)!.id, id);
    if (type === "ui-page") takenPaths.push(path);
  });
  const shown = example.filter(({ type }) => String(type).startsWith("ui-") || type === "avrcam-stream");
  const usual = String(shown.find(({ type }) => type === "avrcam-stream")!.path);
  const part: Fields[] = JSON.parse(JSON.stringify(partOf(example, shown)).replaceAll(usual, freeStreamPath(usual)));
  for (const page of part) if (page.type === "ui-page") page.path = freePath(String(page.path), takenPaths);
  return copiesOf(part, known, z, top);
}

/** Adds a job's flow for a camera below the open flow, as one step. Returns the id of the node that does it. */
export function addJob(camera: EditorNode, name: JobName, wantsDashboard = false): string {
  const { example, node }: Job = JOBS[name];
  const [z, model] = [String(camera.z || RED.workspaces.active()), cameraIn(example)];
  const own = example.find((each) => each.camera && each.type !== "avrcam-virtual" && each.name === node)!;
  const nodes = copiesOf(partOf(example, [own]), new Map([[model.id, camera.id]]), z, footOf(z));
  // The example's color and places are the demo's. A marker's name stays, for the user's first marker to take.
  Object.assign(
    nodes[0]!,
    name === "ball" && { colors: [] },
    "points" in own && { points: own.shape === "line" ? own.points : [] },
  );
  const settings = {
    ...(name === "ball" && isVirtualCamera(camera) && colorsOf(camera)?.every(isStarter) && { colors: model.colors }),
    ...(name === "robot" && { floor: readOr(() => readFloor(camera.floor), undefined) ? camera.floor : model.floor }),
    ...(name === "robot" && markersOf(camera).length === 0 && { markers: model.markers }),
  };
  const edit = new FlowEdit().add(...nodes);
  if (Object.keys(settings).length > 0) edit.set(camera, settings);
  if (wantsDashboard) edit.add(...dashboardFor(camera, z, footOf(z, nodes)));
  edit.commit();
  return String(nodes[0]!.id);
}
