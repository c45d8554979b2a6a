import { text } from "./kit/text";

const ROW_HEIGHT = 80;

/** Adds a track node and a debug node below the open flow, as one edit. With no camera, it adds that too. Returns its id. */
export function addStarterFlow(knownCamera?: string): string {
  const z = RED.workspaces.active();
  if (RED.workspaces.isLocked(z)) throw new Error(text("errors.locked"));
  const y = Math.max(0, ...RED.nodes.filterNodes({ z }).map((node) => Number(node.y))) + ROW_HEIGHT;
  const [camera, track, debug] = [knownCamera ?? RED.nodes.id(), RED.nodes.id(), RED.nodes.id()];
  const make = (type: string, settings: Record<string, unknown>): Record<string, unknown> => {
    const defaults = Object.entries(RED.nodes.getType(type)?.defaults ?? {}).map(([key, { value }]) => [
      key,
      structuredClone(value),
    ]);
    return { ...Object.fromEntries(defaults), type, ...settings };
  };
  const wasDirty = RED.nodes.dirty();
  const { nodes, links } = RED.nodes.import(
    [
      ...(knownCamera ? [] : [make("avrcam-config", { id: camera })]),
      make("avrcam-track", { id: track, z, x: 140, y, camera, output: "target", maxRate: 5, wires: [[debug], []] }),
      make("debug", { id: debug, z, x: 340, y, name: "", complete: "payload", wires: [] }),
    ],
    { markChanged: true },
  );
  RED.history.push({ t: "add", nodes: nodes.map(({ id }) => id), links, dirty: wasDirty });
  RED.nodes.dirty(true);
  RED.view.redraw(true);
  return camera;
}
