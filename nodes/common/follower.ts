import { type Fields, isFields } from "../../src/base/validate";
import type { Sender } from "../../src/core/commands/camera-service";
import type { FlowMessage, NodeSetup } from "./camera-node";
import { onClose } from "./config-node";

/** Sends on the first output, or on the second. */
type Send = (msg: FlowMessage, output: 0 | 1) => void;

/** A frame's first object or its line, or else the payload itself. A copy, since nodes downstream may change theirs. */
function sampleOf(payload: unknown): Fields | null {
  const isFrame = isFields(payload) && "frame" in payload;
  const sample: unknown = isFrame ? (Array.isArray(payload.objects) ? payload.objects[0] : payload.line) : payload;
  return isFields(sample) ? { ...sample } : null;
}

/** Enlists a node that sends by itself: its Catch nodes get the camera's errors, and the workbench shows its messages. */
export function follow({ node, config, senders }: NodeSetup, renameColors: Sender["renameColors"]): Send {
  const sender: Sender = { id: node.id, messages: 0, sample: null, renameColors };
  config.users[node.id] = node;
  senders.add(sender);
  onClose(node, () => {
    delete config.users[node.id];
    senders.delete(sender);
  });
  return (msg, output) => {
    sender.messages++;
    if (output === 0) sender.sample = sampleOf(msg.payload);
    node.send(output === 0 ? [msg, null] : [null, msg]);
  };
}
