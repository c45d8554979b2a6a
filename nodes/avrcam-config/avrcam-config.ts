import type { NodeAPI } from "node-red";
import type { CameraService } from "../../src/core/commands/camera-service";
import { type ConfigNode, configNodes, type Definition, recordingsFolder } from "../common/config-node";
import { deploysOf } from "../common/deploys";
import { CameraHolder } from "./camera-holder";

export = function register(RED: NodeAPI): void {
  function AvrcamConfig(this: ConfigNode, definition: Definition): void {
    RED.nodes.createNode(this, definition);
    const holder = new CameraHolder(definition, recordingsFolder(RED), (cause) => this.error(cause, {}));
    const stopSettling = deploysOf(RED).afterEach(() => holder.settle());
    this.editorId = String(definition._alias ?? this.id);
    this.users = {};
    this.service = (): CameraService => holder.service();
    this.running = (): CameraService | undefined => holder.running;
    this.serviceFor = (user): CameraService => {
      const leave = holder.addUser();
      user.on("close", () => leave());
      return holder.service();
    };
    configNodes.set(this.id, this);
    this.on("close", (_removed: boolean, done: () => void) => {
      configNodes.delete(this.id);
      stopSettling();
      holder.close().then(done, done);
    });
  }

  RED.nodes.registerType("avrcam-config", AvrcamConfig);
};
