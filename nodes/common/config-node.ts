import { join } from "node:path";
import type { Node, NodeAPI, NodeDef } from "node-red";
import { invalid } from "../../src/base/errors";
import type { Fields } from "../../src/base/validate";
import type { CommandTarget } from "../../src/core/commands/commands";
import type { Optics } from "../../src/core/tracking/locate";

/** A node's saved settings. Nothing in them is trusted. */
export type Definition = NodeDef & Fields;

/** What a config node offers the nodes that name it. */
export interface CameraService extends CommandTarget {
  optics: Optics;
}

export interface ConfigNode extends Node {
  /** Throws the reason if the settings gave no camera. */
  service(): CameraService;
  /** Node-RED offers a config node's errors to the Catch nodes of the nodes listed here. */
  users: Record<string, Node>;
}

export const CONFIG_TYPE = "avrcam-config";

export function findConfigNode(RED: NodeAPI, id: unknown): ConfigNode | undefined {
  const node = typeof id === "string" ? RED.nodes.getNode(id) : undefined;
  return node?.type === CONFIG_TYPE ? (node as ConfigNode) : undefined;
}

/** All recordings live here. */
export function recordingsPath(RED: NodeAPI): string {
  return join(RED.settings.userDir ?? ".", "avrcam-recordings");
}

export function noCameraChosen(): Error {
  return invalid("This node has no camera. Open it, choose or add one, and deploy.");
}
