import type { NodeAPI } from "node-red";
import { fromBytes, isUnset } from "../../src/base/validate";
import { runCommand } from "../../src/core/commands/commands";
import { readCommandName } from "../../src/core/commands/names";
import { type Behavior, type NodeSetup, registerCameraNode } from "../common/camera-node";

function create(setup: NodeSetup): Behavior {
  const { command } = setup.definition;
  const fixed = isUnset(command) ? undefined : readCommandName(command);
  return {
    async onInput(msg, send): Promise<void> {
      const named = fixed ?? msg.command;
      const word = isUnset(named) && fromBytes(msg.payload);
      const result = isUnset(named)
        ? runCommand(setup, typeof word === "string" ? word : undefined, undefined)
        : runCommand(setup, named, msg.payload);
      send(Object.assign(msg, { payload: await result }));
    },
  };
}

export = function register(RED: NodeAPI): void {
  registerCameraNode(RED, "avrcam-command", create);
};
