import { paint, png, RED } from "./fixtures";

export const YELLOW_BOX = [100, 80, 40, 40];

const STILL_LIFE = paint([
  [40, 30, 40, 30, RED],
  [...YELLOW_BOX, [230, 200, 30]],
]);

/** A camera that keeps looking at one picture of a red and a yellow box, with a node of each type. */
export async function stillLifeFlow(camera = {}, pixels = STILL_LIFE) {
  const picture = await png(pixels);
  const inject = (id, to, payload = "") => ({
    id,
    type: "inject",
    repeat: "",
    name: id,
    payload,
    payloadType: "str",
    wires: [[to]],
  });
  const ours = (type, settings) => ({
    id: type,
    type: `avrcam-${type}`,
    camera: "camera",
    wires: [[`${type} out`]],
    ...settings,
  });
  const nodes = [
    { ...inject("picture", "virtual", picture.toString("base64")), once: true },
    ours("virtual", { wires: [[]], staleAfter: 0 }),
    ours("track", { maxRate: 10 }),
    ours("zone"),
    ours("snapshot"),
    ours("command", { command: "ping" }),
    inject("shoot", "snapshot"),
    inject("ask", "command"),
    ...["track", "zone", "snapshot", "command"].map((type) => ({
      id: `${type} out`,
      type: "debug",
      name: type,
      wires: [],
    })),
  ];
  return [
    { id: "tab", type: "tab", label: "Still life" },
    { id: "camera", type: "avrcam-config", name: "Test camera", ...camera },
    ...nodes.map((node, row) => ({ z: "tab", x: 200, y: 40 + 50 * row, ...node })),
  ];
}

export const namesIn = ({ payload }) =>
  payload.objects
    .map(({ color }) => color)
    .sort()
    .join();
