import type { NodeAPI } from "node-red";
import { RecordingsFolder } from "../../src/core/recordings/folder";
import { addCameraRoutes, type FindCamera } from "../../src/workbench/server/camera-routes";
import { addRecordingRoutes } from "../../src/workbench/server/recording-routes";
import { adminRouter } from "../../src/workbench/server/router";
import { findConfigNode, recordingsPath } from "../common/config-node";

export = function register(RED: NodeAPI): void {
  const router = adminRouter(RED);
  const findCamera: FindCamera = (id) => findConfigNode(RED, id)?.service();
  addCameraRoutes(router, findCamera);
  addRecordingRoutes(router, new RecordingsFolder(recordingsPath(RED)), findCamera);
  RED.plugins.registerPlugin("avrcam-workbench", { type: "avrcam-sidebar" });
};
