import type { Node, NodeAPI, NodeMessage } from "node-red";
import { asError, invalid } from "../../src/base/errors";
import type { Fields } from "../../src/base/validate";
import type { CameraService } from "../../src/core/commands/camera-service";
import type { ShowableCamera } from "../../src/virtual-cam/view/view";
import { type ConfigNode, configNodes, type Definition, onClose } from "./config-node";
import { type Deploys, deploysOf } from "./deploys";
import { StatusLine } from "./status-line";

export type FlowMessage = NodeMessage & Fields;

/** What a node has even if it cannot start. */
export interface NodeBasics {
  RED: NodeAPI;
  node: Node<Fields>;
  definition: Definition;
  status: StatusLine;
  deploys: Deploys;
}

export interface NodeSetup extends NodeBasics, CameraService {
  config: ConfigNode;
}

/** A rejection goes to the flow's Catch nodes. */
export type OnInput = (msg: FlowMessage, send: (msg: FlowMessage) => void) => Promise<void>;

interface NodeOptions {
  /** The node may never get a message to fail, so bad settings go to Catch nodes at deploy. */
  worksUnprompted?: boolean;
  /** Called if the node cannot start, with its camera if it has one. */
  onBroken?(basics: NodeBasics, error: Error, camera: ShowableCamera | undefined): void;
  credentials?: Record<string, { type: "text" | "password" }>;
  /** Values that the editor finds in its `RED.settings`. Their names start with the type's, in camel case. */
  settings?: Record<string, { value: string; exportable: true }>;
}

/** The module of a node that uses a camera. If `create` throws, the node stays up and fails each message with that error. */
export function cameraNode(
  type: string,
  create: (setup: NodeSetup) => OnInput,
  { worksUnprompted, onBroken, ...registration }: NodeOptions = {},
): (RED: NodeAPI) => void {
  function start(basics: NodeBasics): OnInput {
    const { node, definition, status } = basics;
    const config = configNodes.get(definition.camera);
    let service: CameraService | undefined;
    try {
      if (!config) throw invalid("This node has no camera. Open it, choose or add one, and deploy.");
      service = config.holder.serviceFor(node);
      const onInput = create({ ...service, ...basics, config });
      status.follow(service.camera);
      return onInput;
    } catch (thrown) {
      const error = asError(thrown);
      status.show({ key: config ? "badSettings" : "noCamera" });
      // Later, when the flow's Catch nodes have started too.
      const report = setImmediate(() => (worksUnprompted ? node.error(error, {}) : node.warn(error.message)));
      onClose(node, () => clearImmediate(report));
      onBroken?.(basics, error, service?.camera);
      return () => Promise.reject(error);
    }
  }

  return (RED) => {
    function CameraNode(this: Node<Fields>, definition: Definition): void {
      RED.nodes.createNode(this, definition);
      const status = new StatusLine(RED, this);
      onClose(this, () => status.close());
      const onInput = start({ RED, node: this, definition, status, deploys: deploysOf(RED) });
      this.on("input", (msg, send, done) => {
        onInput(msg, send).then(
          () => done(),
          (thrown: unknown) => done(asError(thrown)),
        );
      });
    }

    RED.nodes.registerType(type, CameraNode, registration);
  };
}
