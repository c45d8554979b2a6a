import type { Message, NodeSetup } from "./camera-node";

export interface Follower {
  /** Sends on the first output, or on the second. */
  send(msg: Message, output: 0 | 1): void;
  leave(): void;
}

/** Enlists a node that sends by itself: its Catch nodes get the camera's errors, and the workbench counts its messages. */
export function follow({ node, config, senders }: NodeSetup): Follower {
  const sender = { id: node.id, messages: 0 };
  config.users[node.id] = node;
  senders.add(sender);
  return {
    send(msg, output): void {
      sender.messages++;
      node.send(output === 0 ? [msg, null] : [null, msg]);
    },
    leave(): void {
      delete config.users[node.id];
      senders.delete(sender);
    },
  };
}
