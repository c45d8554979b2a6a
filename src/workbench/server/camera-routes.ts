import { buffer } from "node:stream/consumers";
import type { Request } from "express";
import { AvrcamError } from "../../base/errors";
import { type Fields, isUnset, readBoolean, readFields, readNumber } from "../../base/validate";
import type { CameraService } from "../../core/commands/camera-service";
import { runCommand } from "../../core/commands/commands";
import { linesOf } from "../../core/lines/line-follower";
import { listPorts } from "../../core/link/list-ports";
import { statusWith, viewsOf } from "../../core/zones/zone";
import type { ShowableCamera } from "../../virtual-cam/view/view";
import { listWebcams } from "../../virtual-cam/webcams/find-webcam";
import { readMarkers, renamedInMarkers } from "../../vision/color/markers";
import { type Renames, renamesBetween } from "../../vision/color/names";
import { readColors } from "../../vision/color/read-colors";
import type { Live, RunningCamera } from "../api";
import { BrowserFeed } from "./browser-feed";
import { bounded, type Router } from "./router";
import { linesAfter } from "./traffic-log";
import { pictureAfter, sightOf, snapshotProgress, takeSnapshot } from "./watch";

const MAX_SHOWN_BYTES = 2 ** 22;
const LONGEST_PAGE_NAME = 64;
const LINE_NUMBER = { min: 0, max: Number.MAX_SAFE_INTEGER };

/** Gives the running camera of a config node, undefined if it is not deployed. Throws if its settings are wrong. */
export type FindCamera = (id: string) => CameraService | undefined;

async function liveOf(service: CameraService, { picture, log }: Request["query"]): Promise<Live> {
  const { camera, recorder, zones, senders } = service;
  return {
    status: statusWith(zones, camera),
    colors: camera.colors,
    sensor: camera.sensor,
    sensorSwitches: camera.sensorSwitches,
    abilities: camera.abilities,
    takesHueColors: camera.abilities.hueColors,
    speaksProtocol: camera.abilities.protocol,
    ...sightOf(service),
    zones: viewsOf(zones),
    lines: linesOf(service.lineFollowers),
    senders: [...senders],
    progress: snapshotProgress.get(camera),
    recording: recorder.status,
    recordingProblem: recorder.failure?.message,
    log: log === undefined ? [] : linesAfter(camera, readNumber(log, "log", LINE_NUMBER)),
    // Where sharp does not load there is no picture, and all the rest still works.
    picture: typeof picture === "string" ? await pictureAfter(camera, picture).catch(() => undefined) : undefined,
  };
}

const idOf = ({ params }: Request): string => String(params.id);
const pageOf = ({ query }: Request): string => String(query.page ?? "").slice(0, LONGEST_PAGE_NAME);

/** Does to a running camera and its nodes what an edit of its colors has done to them in the editor. */
async function applyColors({ camera, senders }: CameraService, fields: Fields): Promise<void> {
  const colors = readColors(fields.colors);
  const allowsScene = isUnset(fields.scene) ? undefined : readBoolean(fields.scene, "scene");
  const { view }: ShowableCamera = camera;
  if (allowsScene !== undefined) view?.allowScene(allowsScene);
  const before = camera.colors;
  const tell = (renames: Renames): void => {
    camera.markers = renamedInMarkers(camera.markers, renames);
    for (const sender of senders) sender.renameColors(renames);
  };
  if (!isUnset(fields.markers)) {
    const markers = readMarkers(fields.markers);
    tell(renamesBetween(camera.markers, markers));
    camera.markers = markers;
  }
  // First, or the nodes would warn of a color that they do not know.
  tell(renamesBetween(before, colors));
  await camera.setColors(colors).catch((thrown: unknown) => {
    tell(renamesBetween(colors, before));
    throw thrown;
  });
}

export function addCameraRoutes(router: Router, findCamera: FindCamera, listCameras: () => RunningCamera[]): void {
  const targetOf = (request: Request): CameraService => {
    const target = findCamera(idOf(request));
    if (target) return target;
    throw new AvrcamError("NOT_CONNECTED", "This camera is not deployed yet. Press Deploy.");
  };
  router.read("cameras", async () => listCameras());
  router.read("devices", async () => (await listWebcams()).map(({ id, name }) => ({ id, name })));
  router.read("ports", () => listPorts());
  router.read("cameras/:id/live", async (request) => {
    // Not an error, since the workbench polls through every deploy.
    const target = findCamera(idOf(request));
    return target ? liveOf(target, request.query) : null;
  });
  router.write("cameras/:id/snapshot", async (request) => takeSnapshot(targetOf(request).camera));
  router.write("cameras/:id/picture", async (request) => {
    const file = await buffer(bounded(request, MAX_SHOWN_BYTES, "Send a smaller picture."));
    return BrowserFeed.show(idOf(request), pageOf(request), file, () => targetOf(request).camera);
  });
  router.write("cameras/:id/picture/end", async (request) => BrowserFeed.end(idOf(request), pageOf(request)));
  router.write("cameras/:id/colors", async (request) => {
    await applyColors(targetOf(request), readFields(request.body, "The request", '{"colors": []}'));
  });
  router.write("cameras/:id/command", async (request) => {
    const { command, argument } = readFields(request.body, "The request", '{"command": "ping"}');
    return runCommand(targetOf(request), command, argument);
  });
}
