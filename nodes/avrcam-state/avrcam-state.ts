import type { NodeAPI } from "node-red";
import { fromJsonText, isFields } from "../../src/base/validate";
import { readStateSettings, readStates } from "../../src/core/states/settings";
import { Spot } from "../../src/core/states/spot";
import { type Behavior, type BrokenNode, type NodeSetup, registerCameraNode } from "../common/camera-node";
import { deploysOf } from "../common/deploys";
import { follow } from "../common/follower";

const nameOf = ({ name }: NodeSetup["node"]): string => name || "state";

function create(setup: NodeSetup): Behavior {
  const { RED, node, camera, spots, definition, status } = setup;
  let isStarted = false;
  const spot = new Spot(camera, nameOf(node), readStateSettings(definition), () => isStarted && tell());
  const follower = follow(setup, () => {});

  function tell(rest = {}): void {
    const payload = spot.message;
    const unknown = { key: spot.settings.states.length > 0 ? "unknown" : "untaught" } as const;
    status.show(payload.state === null ? unknown : { key: "state", name: payload.state });
    follower.send({ ...rest, topic: spot.name, payload }, 0);
  }

  const stopWaiting = deploysOf(RED).afterNext(() => {
    isStarted = true;
    tell();
  });
  spots.add(spot);
  return {
    async onInput({ payload: given, ...rest }): Promise<void> {
      const payload = fromJsonText(given, "The payload");
      if (!isFields(payload) || !("teach" in payload || "states" in payload)) return tell(rest);
      if ("states" in payload) await spot.setStates(readStates(payload.states));
      const warnings = "teach" in payload ? await spot.teach(payload.teach) : [];
      for (const warning of warnings) node.warn(warning);
      tell({ ...rest, states: structuredClone(spot.settings.states), warnings });
    },
    onClose(): void {
      stopWaiting();
      spots.delete(spot);
      spot.close();
      follower.leave();
    },
  };
}

/** A node that cannot start knows nothing, and must say so: the one before it may have said that all is well. */
function onBroken({ RED, node }: BrokenNode): () => void {
  return deploysOf(RED).afterNext(() => node.send({ topic: nameOf(node), payload: { state: null, last: null } }));
}

export = function register(RED: NodeAPI): void {
  registerCameraNode(RED, "avrcam-state", create, { worksUnprompted: true, onBroken });
};
