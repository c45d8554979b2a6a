import { join } from "node:path";
import type { Node, NodeAPI, NodeDef } from "node-red";
import { invalid } from "../../src/base/errors";
import type { Folder } from "../../src/base/folder";
import type { Fields } from "../../src/base/validate";
import type { CameraService } from "../../src/core/commands/camera-service";

/** A node's saved settings. Nothing in them is trusted. */
export type Definition = NodeDef & Fields;

export interface ConfigNode extends Node {
  /** The id in the editor. Each instance of a subflow has its own camera, with another id. */
  editorId: string;
  /** Opens the camera if this is its first use. Throws the reason if the settings give no camera. */
  service(): CameraService;
  /** The same for a node, which counts as a user until it closes. */
  serviceFor(user: Node): CameraService;
  /** The same without opening it. */
  running(): CameraService | undefined;
  /** Node-RED offers a config node's errors to the Catch nodes of the nodes listed here. */
  users: Record<string, Node>;
}

/** The running config nodes by id. Node-RED's own look-up does not reach into subflows from outside. */
export const configNodes = new Map<string, ConfigNode>();

export function findConfigNode(id: unknown): ConfigNode | undefined {
  return typeof id === "string" ? configNodes.get(id) : undefined;
}

/** A folder of ours in the user's. Like Node-RED's own storage, it heeds the setting `readOnly`. */
export function userFolder({ settings }: NodeAPI, name: string): Folder {
  return { path: join(settings.userDir ?? ".", name), isReadOnly: Boolean(Reflect.get(settings, "readOnly")) };
}

/** All recordings live here. */
export const recordingsFolder = (RED: NodeAPI): Folder => userFolder(RED, "avrcam-recordings");

export function noCameraChosen(): Error {
  return invalid("This node has no camera. Open it, choose or add one, and deploy.");
}
