import type { NodeAPI } from "node-red";
import { RecordingsFolder } from "../../src/core/recordings/folder";
import type { RunningCamera } from "../../src/workbench/api";
import { addCameraRoutes, type FindCamera } from "../../src/workbench/server/camera-routes";
import { addRecordingRoutes } from "../../src/workbench/server/recording-routes";
import { adminRouter } from "../../src/workbench/server/router";
import { configNodes, findConfigNode, recordingsFolder } from "../common/config-node";

export = function register(RED: NodeAPI): void {
  const router = adminRouter(RED);
  const findCamera: FindCamera = (id) => findConfigNode(id)?.service();
  const listCameras = (): RunningCamera[] => [...configNodes.values()].map(({ id, editorId }) => ({ id, editorId }));
  addCameraRoutes(router, findCamera, listCameras);
  addRecordingRoutes(router, new RecordingsFolder(recordingsFolder(RED)), findCamera, () =>
    [...configNodes.values()].flatMap((node) => node.running() ?? []),
  );
  // The editor reads `openAtStart` from these.
  RED.plugins.registerPlugin("avrcam-workbench", {
    type: "avrcam-sidebar",
    settings: { "*": { value: {}, exportable: true } },
  });
};
