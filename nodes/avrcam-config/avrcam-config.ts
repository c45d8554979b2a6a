import type { NodeAPI } from "node-red";
import { asError } from "../../src/base/errors";
import { RecordingsFolder } from "../../src/core/recordings/folder";
import { Recorder } from "../../src/core/recordings/recorder";
import { openCamera } from "../../src/open-camera";
import { readSetting } from "../../src/settings";
import {
  type CameraService,
  CONFIG_TYPE,
  type ConfigNode,
  type Definition,
  recordingsPath,
} from "../common/config-node";

function openService(
  definition: Definition,
  recordingsFolder: string,
  onProblem: (cause: Error) => void,
): CameraService | Error {
  try {
    const optics = { fieldOfView: readSetting.fieldOfView(definition.fieldOfView) };
    const camera = openCamera({ ...definition, recordingsFolder }).on("problem", onProblem);
    return { optics, camera, recorder: new Recorder(camera, new RecordingsFolder(recordingsFolder), onProblem) };
  } catch (thrown) {
    return asError(thrown);
  }
}

export = function register(RED: NodeAPI): void {
  function AvrcamConfig(this: ConfigNode, definition: Definition): void {
    RED.nodes.createNode(this, definition);
    const service = openService(definition, recordingsPath(RED), (cause) => this.error(cause, {}));
    this.users = {};
    this.service = (): CameraService => {
      if (service instanceof Error) throw service;
      return service;
    };
    if (service instanceof Error) return;
    this.on("close", (_removed: boolean, done: () => void) => {
      Promise.all([service.recorder.close(), service.camera.close()]).then(() => done(), done);
    });
  }

  RED.nodes.registerType(CONFIG_TYPE, AvrcamConfig);
};
