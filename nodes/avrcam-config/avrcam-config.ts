import type { NodeAPI } from "node-red";
import { asError } from "../../src/core/errors";
import { listPorts } from "../../src/core/link/list-ports";
import { openCamera } from "../../src/open-camera";
import { readSetting } from "../../src/settings";
import { type CameraService, CONFIG_TYPE, type ConfigNode, type Definition } from "../shared/config-node";

function openService(definition: Definition): CameraService | Error {
  try {
    const fieldOfView = readSetting.fieldOfView(definition.fieldOfView);
    return { fieldOfView, camera: openCamera(definition) };
  } catch (thrown) {
    return asError(thrown);
  }
}

export = function register(RED: NodeAPI): void {
  function AvrcamConfig(this: ConfigNode, definition: Definition): void {
    RED.nodes.createNode(this, definition);
    const service = openService(definition);
    this.users = {};
    this.service = (): CameraService => {
      if (service instanceof Error) throw service;
      return service;
    };
    if (service instanceof Error) return;
    service.camera.on("problem", (cause) => this.error(cause, {}));
    this.on("close", (_removed: boolean, done: () => void) => {
      service.camera.close().then(done, done);
    });
  }

  RED.nodes.registerType(CONFIG_TYPE, AvrcamConfig);
  RED.httpAdmin.get("/avrcam/ports", RED.auth.needsPermission("avrcam.read"), (_request, response) => {
    void listPorts().then((ports) => response.json(ports));
  });
};
