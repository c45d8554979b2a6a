import { Capacity } from "../../src/base/capacity";
import { readBoolean } from "../../src/base/validate";
import { renderSnapshot } from "../../src/core/snapshots/render";
import { readRenderSettings } from "../../src/core/snapshots/render-settings";
import { copyObject } from "../../src/vision/objects/object";
import { cameraNode, type NodeSetup, type OnInput } from "../common/camera-node";
import { overlayOfNodes } from "../common/overlay";

const MAX_WAITING_SNAPSHOTS = 32;

function create(setup: NodeSetup): OnInput {
  const { camera, definition, status } = setup;
  const settings = readRenderSettings(definition);
  const listsObjects = readBoolean(definition.listObjects, "listObjects", false);
  const onProgress = (fraction: number): void => status.show({ key: "progress", number: Math.round(100 * fraction) });
  const capacity = new Capacity(MAX_WAITING_SNAPSHOTS, "snapshots");
  return (msg, send) =>
    capacity.run(async () => {
      const snapshot = await camera.snapshot({ onProgress }).finally(() => status.show(undefined));
      if (listsObjects) msg.objects = snapshot.objects.map(copyObject);
      send(Object.assign(msg, await renderSnapshot(snapshot, settings, camera.colors, overlayOfNodes(setup))));
    });
}

export = cameraNode("avrcam-snapshot", create);
