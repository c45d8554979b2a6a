import type { NodeAPI } from "node-red";
import { invalid } from "../../src/base/errors";
import type { CameraStatus } from "../../src/core/camera/camera";
import type { Scene } from "../../src/core/camera/scene";
import { encodeScene } from "../../src/stream/encode";
import { FirstLook } from "../../src/stream/first-look";
import { readStreamSettings } from "../../src/stream/settings";
import { ageInWords, lookOfStatus, type Translate } from "../../src/workbench/status-look";
import { cameraNode, type NodeSetup, type OnInput } from "../common/camera-node";
import { onClose } from "../common/config-node";
import { overlayOfNodes } from "../common/overlay";
import { translatorOf } from "../common/status-line";
import { Routes } from "./routes";

/** Empty only for a live picture of a camera that works. */
function captionOf(status: CameraStatus, { frame, picture, snapshotAgeMs }: Scene, translate: Translate): string {
  const look = lookOfStatus({ ...status, objectsInView: frame.objects.length }, undefined, translate);
  const age = snapshotAgeMs === undefined ? "" : ageInWords(snapshotAgeMs, translate);
  const isPlain = picture && !age && look?.light.fill === "green";
  return isPlain ? "" : [look?.text, age, status.problem ?? status.warning].filter(Boolean).join(" · ");
}

function create(setup: NodeSetup, routes: Routes): OnInput {
  const { RED, node, camera, definition, status } = setup;
  const settings = readStreamSettings(definition);
  const translate = translatorOf(RED);
  let firstLook: FirstLook | undefined;
  let viewers = 0;
  const giveUp = routes.claim(settings.path, node.name || node.id, {
    maxRate: settings.maxRate,
    follow(onChange): () => void {
      const stopWatching = camera.watchPictures(onChange);
      // A live picture comes with its boxes.
      const onFrame = (): void => void (camera.abilities.pictures === "live" || onChange());
      const release = camera.on("frame", onFrame).on("status", onChange).on("colors", onChange).holdTracking();
      firstLook = new FirstLook(camera);
      return () => {
        firstLook?.end();
        camera.off("frame", onFrame).off("status", onChange).off("colors", onChange);
        stopWatching();
        release();
      };
    },
    async encode(): Promise<Buffer> {
      await firstLook?.ended;
      const current = { ...camera.scene, ...(camera.status().hasPicture === false && { picture: undefined }) };
      const overlay = { ...overlayOfNodes(setup), frame: current.frame, colors: camera.colors };
      return encodeScene(current, overlay, captionOf(camera.status(), current, translate), settings);
    },
    onAudience(number): void {
      viewers = number;
      status.show({ key: number > 0 ? "watching" : "unwatched", number });
    },
    onProblem: (cause) => node.error(cause, {}),
  });

  async function farewell(): Promise<Buffer | undefined> {
    if (viewers === 0) return undefined;
    const caption = translate("streamEnded", { number: 0, second: 0 });
    return encodeScene({ frame: camera.scene.frame }, { colors: [] }, caption, settings).catch(() => undefined);
  }

  onClose(node, () => giveUp(farewell()));
  return () => Promise.reject(invalid("The stream node takes no messages. Open its address to watch."));
}

export = function register(RED: NodeAPI): void {
  const routes = new Routes(RED);
  cameraNode("avrcam-stream", (setup) => create(setup, routes), {
    worksUnprompted: true,
    settings: { avrcamStreamAdminRoot: { value: RED.settings.httpAdminRoot || "/", exportable: true } },
  })(RED);
};
