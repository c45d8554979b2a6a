import { join } from "node:path";
import type { Node, NodeAPI, NodeDef } from "node-red";
import type { Folder } from "../../src/base/folder";
import type { Fields } from "../../src/base/validate";
import type { CameraHolder } from "./camera-holder";

/** A node's saved settings. Nothing in them is trusted. */
export type Definition = NodeDef & Fields;

export interface ConfigNode extends Node {
  /** The id in the editor. Each instance of a subflow has its own camera, with another id. */
  editorId: string;
  holder: CameraHolder;
  /** Node-RED offers a config node's errors to the Catch nodes of the nodes listed here. */
  users: Record<string, Node>;
}

/** The running config nodes by id. Node-RED's own look-up does not reach into subflows from outside. */
export const configNodes = new Map<unknown, ConfigNode>();

/** A folder of ours in the user's. Like Node-RED's own storage, it heeds the setting `readOnly`. */
export function userFolder({ settings }: NodeAPI, name: string): Folder {
  return { path: join(settings.userDir ?? ".", name), isReadOnly: Boolean(Reflect.get(settings, "readOnly")) };
}

/** All recordings live here. */
export const recordingsFolder = (RED: NodeAPI): Folder => userFolder(RED, "avrcam-recordings");

/** Node-RED calls these in the order in which they were given, and waits for all that are asynchronous. */
export function onClose(node: Node, undo: () => unknown): void {
  node.on("close", (_removed: boolean, done: () => void) => void Promise.resolve(undo()).then(done, done));
}
