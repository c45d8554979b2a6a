import { join } from "node:path";
import helper from "node-red-node-test-helper";
import { ROOT } from "./fixtures";
import { eventually } from "./waiting";

helper.init(require.resolve("node-red"));

export const NODES = [
  ...["config", "track", "zone", "command", "snapshot", "virtual", "stream", "line", "state"].map((name) =>
    require(join(ROOT, "nodes", `avrcam-${name}`, `avrcam-${name}`)),
  ),
  require("@node-red/nodes/core/common/25-catch"),
];

/** Runs flows in Node-RED's test helper. Every output and every caught error is collected. */
export function useFlows(settings = () => ({})) {
  afterEach(() => helper.unload());
  return {
    unload: () => helper.unload(),
    /** `nodes` maps ids to settings. A node's type is avrcam-<type>, and it uses the config node "camera". */
    async load(camera, nodes, credentials = {}) {
      const sinks = Object.keys(nodes).flatMap((id) => [`${id}-0`, `${id}-1`]);
      const placed = [
        ...Object.entries(nodes).map(([id, { type = id, ...rest }]) => ({
          id,
          type: `avrcam-${type}`,
          camera: "camera",
          wires: [[`${id}-0`], [`${id}-1`]],
          ...rest,
        })),
        { id: "catch", type: "catch", wires: [["errors"]] },
        ...[...sinks, "errors"].map((id) => ({ id, type: "helper" })),
      ];
      const flow = [
        { id: "tab", type: "tab" },
        { id: "camera", type: "avrcam-config", ...camera },
        ...placed.map((node) => ({ z: "tab", x: 0, y: 0, ...node })),
      ];
      helper.settings(settings());
      await helper.load(NODES, flow, credentials);
      const collect = (id, opening = undefined) => {
        const messages = [];
        helper.getNode(id).on("input", (msg) => (opening?.length === 0 ? opening : messages).push(msg));
        return messages;
      };
      const errors = collect("errors");
      let questions = 0;
      const handle = (id) => {
        const node = helper.getNode(id);
        const callsOf = (spy) => spy.getCalls().flatMap(({ thisValue, args }) => (thisValue === node ? [args[0]] : []));
        const opening = node.type === "avrcam-track" ? [] : undefined;
        const [output, events] = [collect(`${id}-0`, opening), collect(`${id}-1`)];
        return {
          /** What a track node sent at its start, which `output` leaves out. */
          opening,
          warnings: () => callsOf(node.warn).map(String),
          output,
          events,
          send: (msg) => node.receive(msg),
          /** The last part of the locale key of each status so far. */
          statuses: () => callsOf(node.status).map(({ text }) => text?.split(".").at(-1)),
          /** Sends a message, and resolves with what came out for it, or what the Catch node got. */
          ask(msg) {
            const question = ++questions;
            node.receive({ ...msg, question });
            return eventually(() => [...output, ...errors].find((answer) => answer.question === question));
          },
        };
      };
      return { errors, ...Object.fromEntries(Object.keys(nodes).map((id) => [id, handle(id)])) };
    },
  };
}
