import type { Node, NodeAPI, NodeMessage } from "node-red";
import { asError } from "../../src/base/errors";
import type { Fields } from "../../src/base/validate";
import type { Camera } from "../../src/core/camera/camera";
import type { CameraService } from "../../src/core/commands/camera-service";
import { type ConfigNode, type Definition, findConfigNode, noCameraChosen } from "./config-node";
import { StatusLine } from "./status-line";

export type FlowMessage = NodeMessage & Fields;

export interface NodeSetup extends CameraService {
  RED: NodeAPI;
  node: Node<Fields>;
  config: ConfigNode;
  definition: Definition;
  status: StatusLine;
}

export interface Behavior {
  /** A rejection goes to the flow's Catch nodes. */
  onInput(msg: FlowMessage, send: (msg: FlowMessage) => void): Promise<void>;
  onClose?(): void | Promise<void>;
}

export interface BrokenNode extends Pick<NodeSetup, "RED" | "node" | "definition"> {
  camera: Camera | undefined;
  error: Error;
}

export interface NodeOptions {
  /** The node may never get a message to fail, so bad settings go to Catch nodes at deploy. */
  worksUnprompted?: boolean;
  /** Called if the node cannot start, with its camera if it has one. Returns what undoes it. */
  onBroken?(broken: BrokenNode): (() => unknown) | undefined;
  credentials?: Record<string, { type: "text" | "password" }>;
  /** Values that the editor finds in its `RED.settings`. Their names start with the type's, in camel case. */
  settings?: Record<string, { value: string; exportable: true }>;
}

/** Registers a node that uses a camera. If `create` throws, the node stays up and fails each message with that error. */
export function registerCameraNode(
  RED: NodeAPI,
  type: string,
  create: (setup: NodeSetup) => Behavior,
  options: NodeOptions = {},
): void {
  function start(node: Node<Fields>, definition: Definition, status: StatusLine): Behavior {
    const config = findConfigNode(definition.camera);
    let camera: Camera | undefined;
    try {
      if (!config) throw noCameraChosen();
      const service = config.serviceFor(node);
      camera = service.camera;
      const behavior = create({ ...service, RED, node, config, definition, status });
      status.follow(camera);
      return behavior;
    } catch (thrown) {
      const error = asError(thrown);
      status.show({ key: config ? "badSettings" : "noCamera" });
      // Later, when the flow's Catch nodes have started too.
      const report = setImmediate(() => (options.worksUnprompted ? node.error(error, {}) : node.warn(error.message)));
      const undo = options.onBroken?.({ RED, node, definition, camera, error });
      const onClose = (): void => {
        clearImmediate(report);
        undo?.();
      };
      return { onInput: () => Promise.reject(error), onClose };
    }
  }

  function CameraNode(this: Node<Fields>, definition: Definition): void {
    RED.nodes.createNode(this, definition);
    const status = new StatusLine(RED, this);
    const behavior = start(this, definition, status);
    this.on("input", (msg, send, done) => {
      behavior.onInput(msg, send).then(
        () => done(),
        (thrown: unknown) => done(asError(thrown)),
      );
    });
    this.on("close", (_removed: boolean, done: () => void) => {
      status.close();
      Promise.resolve(behavior.onClose?.()).then(done, done);
    });
  }

  RED.nodes.registerType(type, CameraNode, { credentials: options.credentials, settings: options.settings });
}
