import type { NodeAPI } from "node-red";
import { AvrcamError, asError, invalid } from "../../src/base/errors";
import { Feed } from "../../src/virtual-cam/feed";
import { readFeedSettings } from "../../src/virtual-cam/feed-settings";
import { serve } from "../../src/virtual-cam/serve/serve";
import { readServeSettings } from "../../src/virtual-cam/serve/settings";
import { playScene } from "../../src/virtual-cam/sources/scene-source";
import type { PictureSink } from "../../src/virtual-cam/sources/source";
import { readUrlSettings } from "../../src/virtual-cam/sources/url-settings";
import { playUrl } from "../../src/virtual-cam/sources/url-source";
import { isVirtual } from "../../src/virtual-cam/virtual-camera";
import { readChunk } from "../../src/vision/formats/chunk";
import { MjpegSplitter } from "../../src/vision/formats/mjpeg-splitter";
import { type Behavior, type Message, type NodeSetup, registerCameraNode } from "../common/camera-node";

// How long the status tells of dropped pictures.
const DROP_NEWS_MS = 2000;

function create({ node, camera, definition, status }: NodeSetup): Behavior {
  const settings = readFeedSettings(definition);
  const serveSettings = readServeSettings(definition);
  const urlSettings = settings.source === "url" ? readUrlSettings(definition, node.credentials ?? {}) : undefined;
  if (!isVirtual(camera)) {
    const refusal = new AvrcamError(
      "UNSUPPORTED",
      'Only a virtual camera can be shown pictures. Set the camera\'s connection to "virtual".',
    );
    // Switching a flow to a real camera must not turn its scene into an error.
    if (settings.source !== "scene" || serveSettings.serve !== "none") throw refusal;
    return { onInput: () => Promise.reject(refusal) };
  }

  const feed = new Feed(camera, settings);
  const splitter = new MjpegSplitter();
  const stopper = new AbortController();
  let droppedAt = Number.NEGATIVE_INFINITY;
  let lastFailure = "";

  async function show(image: unknown, msg: Message, send: (msg: Message) => void): Promise<void> {
    const frame = await feed.push(image).catch((thrown: unknown) => {
      status.show({ key: "badPicture" });
      throw thrown;
    });
    if (frame) send({ ...msg, payload: frame, image });
    else droppedAt = performance.now();
    const isDropping = performance.now() - droppedAt < DROP_NEWS_MS;
    status.show(isDropping ? { key: "dropped", number: camera.status().droppedPictures } : undefined);
    lastFailure = "";
  }

  /** For failures that have no message to go with. A stream of bad pictures is told of once. */
  function report(cause: Error): void {
    if (cause.message !== lastFailure && !stopper.signal.aborted) node.error(cause, {});
    lastFailure = cause.message;
  }

  const sink: PictureSink = {
    onPicture: (image) => show(image, {}, (msg) => node.send(msg)).catch((thrown: unknown) => report(asError(thrown))),
    onProblem: (cause) => {
      status.show({ key: "noPicture" });
      report(cause);
    },
  };
  if (settings.source === "scene") playScene(camera.view.scene, sink, stopper.signal);
  const running = [
    urlSettings && playUrl(urlSettings, sink, stopper.signal),
    serve(camera, serveSettings, report, stopper.signal),
  ];

  return {
    async onInput(msg, send): Promise<void> {
      if (settings.source !== "messages") {
        throw invalid(
          `This node's source is "${settings.source}", so it takes no pictures. Set its source to "messages".`,
        );
      }
      const images = settings.mjpeg ? splitter.push(readChunk(msg.payload)) : [msg.payload];
      await Promise.all(images.map((image) => show(image, msg, send)));
    },
    async onClose(): Promise<void> {
      stopper.abort();
      feed.close();
      await Promise.all(running);
    },
  };
}

export = function register(RED: NodeAPI): void {
  const credentials = { user: { type: "text" }, password: { type: "password" } } as const;
  registerCameraNode(RED, "avrcam-virtual", create, { worksUnprompted: true, credentials });
};
