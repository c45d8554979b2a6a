import type { RunningCamera } from "../api";
import { allCameras, labelOf } from "./flow/camera-nodes";
import { get } from "./requests";

export interface CameraChoice extends RunningCamera {
  label: string;
}

const REFRESH_MS = 2000;

/** The cameras to choose from: the editor's config nodes, and for one in a subflow each deployed instance. */
export class CameraList {
  private running: RunningCamera[] = [];
  private askedAt = -Infinity;

  get choices(): CameraChoice[] {
    const choices: CameraChoice[] = [];
    for (const node of allCameras()) {
      const label = labelOf(node);
      const instances = RED.nodes.subflow(String(node.z)) ? this.instancesOf(node) : [];
      if (instances.length === 0) choices.push({ id: node.id, editorId: node.id, label });
      for (const [index, camera] of instances.entries()) {
        const instance = RED.nodes.node(camera.id.slice(0, -node.id.length - 1));
        choices.push({ ...camera, label: `${label} (${instance?.name || index + 1})` });
      }
    }
    return choices;
  }

  private instancesOf({ id }: EditorNode): RunningCamera[] {
    if (performance.now() - this.askedAt > REFRESH_MS) {
      this.askedAt = performance.now();
      get<RunningCamera[]>(["cameras"]).then(
        (running) => Object.assign(this, { running }),
        // The poll of the camera itself tells why the server does not answer.
        () => {},
      );
    }
    return this.running.filter(({ editorId }) => editorId === id);
  }
}
