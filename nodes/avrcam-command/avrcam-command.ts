import { fromBytes, isUnset } from "../../src/base/validate";
import { runCommand } from "../../src/core/commands/commands";
import { readCommandName } from "../../src/core/commands/names";
import { cameraNode, type NodeSetup, type OnInput } from "../common/camera-node";

function create(setup: NodeSetup): OnInput {
  const { command } = setup.definition;
  const fixed = isUnset(command) ? undefined : readCommandName(command);
  return async (msg, send) => {
    const named = fixed ?? msg.command;
    const word = isUnset(named) && fromBytes(msg.payload);
    const result = isUnset(named)
      ? runCommand(setup, typeof word === "string" ? word : undefined, undefined)
      : runCommand(setup, named, msg.payload);
    send(Object.assign(msg, { payload: await result }));
  };
}

export = cameraNode("avrcam-command", create);
