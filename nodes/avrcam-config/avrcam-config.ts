import type { NodeAPI } from "node-red";
import { CameraHolder } from "../common/camera-holder";
import { type ConfigNode, configNodes, type Definition, onClose, recordingsFolder } from "../common/config-node";
import { deploysOf } from "../common/deploys";

export = function register(RED: NodeAPI): void {
  function AvrcamConfig(this: ConfigNode, definition: Definition): void {
    RED.nodes.createNode(this, definition);
    this.editorId = String(definition._alias ?? this.id);
    this.users = {};
    this.holder = new CameraHolder(definition, recordingsFolder(RED), (cause) => this.error(cause, {}));
    deploysOf(RED).afterEach(() => this.holder.settle(), this);
    configNodes.set(this.id, this);
    onClose(this, () => configNodes.delete(this.id));
    onClose(this, () => this.holder.close());
  }

  RED.nodes.registerType("avrcam-config", AvrcamConfig);
};
