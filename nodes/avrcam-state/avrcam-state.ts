import { fromJsonText, isFields } from "../../src/base/validate";
import { readStateSettings, readStates } from "../../src/core/states/settings";
import { Spot } from "../../src/core/states/spot";
import { cameraNode, type NodeBasics, type NodeSetup, type OnInput } from "../common/camera-node";
import { onClose } from "../common/config-node";
import { follow } from "../common/follower";

const nameOf = ({ name }: NodeSetup["node"]): string => name || "state";

function create(setup: NodeSetup): OnInput {
  const { node, camera, spots, definition, status, deploys } = setup;
  let isStarted = false;
  const spot = new Spot(camera, nameOf(node), readStateSettings(definition), () => isStarted && tell());
  const send = follow(setup, () => {});

  function tell(rest = {}): void {
    const payload = spot.message;
    const unknown = { key: spot.settings.states.length > 0 ? "unknown" : "untaught" } as const;
    status.show(payload.state === null ? unknown : { key: "state", name: payload.state });
    send({ ...rest, topic: spot.name, payload }, 0);
  }

  deploys.afterNext(() => {
    isStarted = true;
    tell();
  }, node);
  spots.add(spot);
  onClose(node, () => {
    spots.delete(spot);
    spot.close();
  });
  return async ({ payload: given, ...rest }) => {
    const payload = fromJsonText(given, "The payload");
    if (!isFields(payload) || !("teach" in payload || "states" in payload)) return tell(rest);
    if ("states" in payload) await spot.setStates(readStates(payload.states));
    const warnings = "teach" in payload ? await spot.teach(payload.teach) : [];
    for (const warning of warnings) node.warn(warning);
    tell({ ...rest, states: structuredClone(spot.settings.states), warnings });
  };
}

/** A node that cannot start knows nothing, and must say so: the one before it may have said that all is well. */
function onBroken({ node, deploys }: NodeBasics): void {
  deploys.afterNext(() => node.send({ topic: nameOf(node), payload: { state: null, last: null } }), node);
}

export = cameraNode("avrcam-state", create, { worksUnprompted: true, onBroken });
