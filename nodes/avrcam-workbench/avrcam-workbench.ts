import type { NodeAPI } from "node-red";
import { RecordingsFolder } from "../../src/core/recordings/folder";
import type { RunningCamera } from "../../src/workbench/api";
import { addCameraRoutes, type FindCamera } from "../../src/workbench/server/camera-routes";
import { addRecordingRoutes } from "../../src/workbench/server/recording-routes";
import { Router } from "../../src/workbench/server/router";
import { configNodes, recordingsFolder } from "../common/config-node";

export = function register(RED: NodeAPI): void {
  const router = new Router(RED);
  const findCamera: FindCamera = (id) => configNodes.get(id)?.holder.service();
  const listCameras = (): RunningCamera[] => [...configNodes.values()].map(({ id, editorId }) => ({ id, editorId }));
  addCameraRoutes(router, findCamera, listCameras);
  addRecordingRoutes(router, new RecordingsFolder(recordingsFolder(RED)), findCamera, () =>
    [...configNodes.values()].flatMap(({ holder }) => holder.running ?? []),
  );
  // The editor reads `openAtStart` from these.
  RED.plugins.registerPlugin("avrcam-workbench", {
    type: "avrcam-sidebar",
    settings: { "*": { value: {}, exportable: true } },
  });
};
