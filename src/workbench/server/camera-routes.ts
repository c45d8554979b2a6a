import { buffer } from "node:stream/consumers";
import type { Request } from "express";
import { AvrcamError } from "../../base/errors";
import { readFields, readNumber } from "../../base/validate";
import type { CameraService } from "../../core/commands/camera-service";
import { runCommand } from "../../core/commands/commands";
import { listPorts } from "../../core/link/list-ports";
import { viewsOf } from "../../core/zones/zone";
import { listDevices } from "../../virtual-cam/devices/find-device";
import type { Live, RunningCamera } from "../api";
import type { Router } from "./router";
import { bounded } from "./router";
import { Watch } from "./watch";

const MAX_SHOWN_BYTES = 2 ** 22;

/** Gives the running camera of a config node, undefined if it is not deployed. Throws if its settings are wrong. */
export type FindCamera = (id: string) => CameraService | undefined;

async function liveOf(service: CameraService, { picture, log }: Request["query"]): Promise<Live> {
  const { camera, recorder, zones, senders } = service;
  const watch = Watch.of(service);
  return {
    status: camera.status(),
    colors: camera.colors,
    sensor: camera.sensor,
    sensorSwitches: camera.sensorSwitches,
    abilities: camera.abilities,
    takesHueColors: camera.abilities.hueColors,
    speaksProtocol: camera.abilities.protocol,
    frame: watch.frame(),
    framing: watch.framing,
    zones: viewsOf(zones),
    senders: [...senders],
    progress: watch.progress,
    recording: recorder.status,
    recordingProblem: recorder.failure?.message,
    log:
      log === undefined ? [] : watch.log.linesAfter(readNumber(log, "log", { min: 0, max: Number.MAX_SAFE_INTEGER })),
    // Where sharp does not load there is no picture, and all the rest still works.
    picture: typeof picture === "string" ? await watch.pictureAfter(picture).catch(() => undefined) : undefined,
  };
}

export function addCameraRoutes(router: Router, findCamera: FindCamera, listCameras: () => RunningCamera[]): void {
  const targetOf = (request: Request): CameraService => {
    const target = findCamera(String(request.params.id));
    if (target) return target;
    throw new AvrcamError("NOT_CONNECTED", "This camera is not deployed yet. Press Deploy.");
  };
  router.read("cameras", async () => listCameras());
  router.read("devices", async () => (await listDevices()).map(({ id, name }) => ({ id, name })));
  router.read("ports", () => listPorts());
  router.read("cameras/:id/live", async (request) => {
    // Not an error, since the workbench polls through every deploy.
    const target = findCamera(String(request.params.id));
    return target ? liveOf(target, request.query) : null;
  });
  router.write("cameras/:id/snapshot", async (request) => Watch.of(targetOf(request)).takeSnapshot());
  router.write("cameras/:id/picture", async (request) => {
    const file = await buffer(bounded(request, MAX_SHOWN_BYTES, "Send a smaller picture."));
    await Watch.of(targetOf(request)).browserFeed.show(file);
    return {};
  });
  router.write("cameras/:id/picture/end", async (request) => {
    Watch.of(targetOf(request)).browserFeed.end();
    return {};
  });
  router.write("cameras/:id/command", async (request) => {
    const { command, argument } = readFields(request.body, "The request", '{"command": "ping"}');
    return runCommand(targetOf(request), command, argument);
  });
}
