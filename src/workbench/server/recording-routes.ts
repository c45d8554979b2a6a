import { createReadStream } from "node:fs";
import { rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Request } from "express";
import { invalid } from "../../base/errors";
import { readNumber } from "../../base/validate";
import { DEFAULT_LAG } from "../../core/camera/packet-objects";
import { ColorSet } from "../../core/colors/color-set";
import type { CameraService } from "../../core/commands/camera-service";
import type { PacketMeaning } from "../../core/recordings/entry";
import { explainWriteFailure, type RecordingsFolder, readRecordingName } from "../../core/recordings/folder";
import { explainReadFailure, readRecording } from "../../core/recordings/read-recording";
import { encodeTrk } from "../../core/recordings/trk";
import type { FindCamera } from "./camera-routes";
import { RecordingPages } from "./recording-pages";
import { bounded, type Router } from "./router";

const MAX_UPLOAD_BYTES = 256 * 1024 * 1024;
const UNKNOWN_CAMERA: PacketMeaning = { colors: ColorSet.read([]), lag: DEFAULT_LAG };

async function* asTrk(path: string): AsyncGenerator<Buffer> {
  for await (const { frame } of readRecording(path, UNKNOWN_CAMERA)) {
    if (frame && frame.objects.length > 0) yield encodeTrk(frame, DEFAULT_LAG);
  }
}

export function addRecordingRoutes(
  router: Router,
  folder: RecordingsFolder,
  findCamera: FindCamera,
  services: () => CameraService[],
): void {
  const pages = new RecordingPages();
  const pathOf = (request: Request): string => folder.pathOf(request.params.name);

  router.read("recordings", () => folder.list());

  router.read("recordings/:name/frames", async (request) => {
    const ms = readNumber(request.query.ms, "ms", { min: 0, max: 1e15 }, 0);
    // A .trk file has only slots, which the chosen camera gives names to.
    const colors = ColorSet.read(findCamera(String(request.query.camera))?.camera.colors ?? []);
    return pages.at(pathOf(request), { ...UNKNOWN_CAMERA, colors }, ms);
  });

  router.read("recordings/:name/file", async (request, response) => {
    const path = pathOf(request);
    await stat(path).catch((thrown: unknown) => Promise.reject(explainReadFailure(path, thrown)));
    await pipeline(createReadStream(path), response.type("application/octet-stream"));
  });

  router.read("recordings/:name/trk", async (request, response) => {
    // Reading it through first tells of damage while an error can still be sent.
    await pages.at(pathOf(request), UNKNOWN_CAMERA, 0);
    await pipeline(asTrk(pathOf(request)), response.type("application/octet-stream"));
  });

  router.write("recordings/:name/delete", async (request) => {
    const name = readRecordingName(request.params.name);
    if (services().some(({ recorder: { status } }) => status && folder.pathOf(status.name) === folder.pathOf(name)))
      throw invalid(`"${name}" is being recorded. Finish it first.`);
    folder.requireWritable();
    await rm(pathOf(request)).catch((thrown: unknown) => Promise.reject(explainReadFailure(pathOf(request), thrown)));
    return { name };
  });

  router.write("recordings/:name/file", async (request) => {
    const name = readRecordingName(request.params.name);
    const file = await folder.create(name).catch((cause: Error) => Promise.reject(explainWriteFailure(name, cause)));
    try {
      const bytes = bounded(request, MAX_UPLOAD_BYTES, "Copy it into the recordings folder instead.");
      await pipeline(bytes, file.createWriteStream());
      await pages.at(pathOf(request), UNKNOWN_CAMERA, 0);
    } catch (thrown) {
      await rm(pathOf(request), { force: true });
      throw explainWriteFailure(name, thrown);
    }
    return { name };
  });
}
