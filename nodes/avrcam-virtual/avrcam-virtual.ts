import { AvrcamError, invalid } from "../../src/base/errors";
import type { Fields } from "../../src/base/validate";
import { serve } from "../../src/virtual-cam/serve/serve";
import { readServeSettings, type ServeSettings } from "../../src/virtual-cam/serve/settings";
import { readFeedSettings, type SourceName } from "../../src/virtual-cam/sources/settings";
import { ChunkStream } from "../../src/virtual-cam/view/chunk-stream";
import type { ShowableCamera } from "../../src/virtual-cam/view/view";
import { cameraNode, type FlowMessage, type NodeBasics, type NodeSetup, type OnInput } from "../common/camera-node";
import { onClose } from "../common/config-node";
import { copierOf } from "../common/copy-message";

// How long the status tells of dropped pictures.
const DROP_NEWS_MS = 2000;

/** As the canvas shows it. An address may hold a password. */
const nameOf = ({ name, source, file, device }: Fields): string =>
  String(
    name || (source === "file" && file) || (source === "device" && device) || `the ${source || "messages"} source`,
  );

function startServing({ node, camera }: NodeSetup, settings: ServeSettings): void {
  const stopper = new AbortController();
  const serving = serve(camera, settings, (cause) => node.error(cause, {}), stopper.signal);
  onClose(node, () => {
    stopper.abort();
    return serving;
  });
}

function createWithoutPictures(setup: NodeSetup, source: SourceName, serveSettings: ServeSettings): OnInput {
  const refusal = new AvrcamError(
    "UNSUPPORTED",
    'Only a virtual camera can be shown pictures. Set the camera\'s Connection to "Virtual camera".',
  );
  const isServing = serveSettings.serve !== "none";
  // Switching a flow to a real camera must not turn its scene into an error. A replay can be served.
  if (isServing ? setup.camera.abilities.port : source !== "scene") throw refusal;
  startServing(setup, serveSettings);
  return () => Promise.reject(refusal);
}

function create(setup: NodeSetup): OnInput {
  const { RED, node, camera, definition, status } = setup;
  const { source, mjpeg } = readFeedSettings(definition);
  const serveSettings = readServeSettings(definition);
  const { view }: ShowableCamera = camera;
  if (!view) return createWithoutPictures(setup, source, serveSettings);

  let dropped = { count: camera.status().droppedPictures, at: -Infinity };
  const showDrops = (): void => {
    const count = view.droppedPictures;
    if (count > dropped.count) dropped = { count, at: performance.now() };
    status.show(performance.now() - dropped.at < DROP_NEWS_MS ? { key: "dropped", number: count } : undefined);
  };

  const feed = view.addFeed({
    name: nameOf(definition),
    fields: definition,
    credentials: node.credentials,
    onProblem: (cause) => node.error(cause, {}),
    // Nearly all flows leave this node unwired, and a message costs a copy of a video's pixels.
    isHeard: () => Reflect.get(node, "wires").flat().length > 0,
    onFrame: (payload, image) => {
      node.send({ payload, image } as FlowMessage);
      showDrops();
    },
  });
  onClose(node, () => feed.close());
  const chunks = new ChunkStream();
  startServing(setup, serveSettings);
  const { warning } = camera.status();
  if (warning) node.warn(warning);

  async function show(image: unknown, fieldsOf: () => Fields, send: (msg: FlowMessage) => void): Promise<void> {
    const frame = await feed.push(image).catch((thrown: unknown) => {
      status.show({ key: "badPicture" });
      throw thrown;
    });
    if (frame) send({ ...fieldsOf(), payload: frame, image });
    showDrops();
  }

  return async ({ payload, ...rest }, send) => {
    if (source !== "messages") {
      throw invalid(
        `This node's source is "${source}", so it takes no pictures. Set "Looks at" to "Pictures in msg.payload".`,
      );
    }
    if (!mjpeg) return show(payload, () => rest, send);
    const copyOfRest = copierOf(RED, rest);
    await chunks.push(payload, (image) => show(image, copyOfRest, send));
  };
}

function onBroken({ node, definition }: NodeBasics, error: Error, camera: ShowableCamera | undefined): void {
  if (camera?.view) onClose(node, camera.view.addBroken(nameOf(definition), error));
}

export = cameraNode("avrcam-virtual", create, {
  worksUnprompted: true,
  credentials: { user: { type: "text" }, password: { type: "password" } },
  onBroken,
});
