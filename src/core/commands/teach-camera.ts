import { setImmediate as nextTurn } from "node:timers/promises";
import { Capacity } from "../../base/capacity";
import { type Box, readRegion } from "../../base/geometry";
import {
  fromBytes,
  fromJsonText,
  isUnset,
  type NumberLimits,
  readBoolean,
  readFields,
  readNumber,
  refuseUnknownFields,
} from "../../base/validate";
import { inSlices, type Work } from "../../base/work";
import { readColorName } from "../../vision/color/read-colors";
import type { TaughtTape } from "../../vision/lines/tape";
import { teachTape } from "../../vision/lines/teach-tape";
import type { Picture } from "../../vision/pixels/picture";
import { ruleOut } from "../../vision/teaching/rule-out";
import { type Lesson, regionIn, type Taught, teach } from "../../vision/teaching/teach";
import { type Camera, DEMO_SOURCE } from "../camera/camera";
import { engineOf } from "../camera/engines";

const MAX_WAITING_LESSONS = 16;
const COORDINATE: NumberLimits = { min: 0, max: 100_000 };

/** Each lesson builds on the colors that the one before has set, so a camera takes them one at a time. */
const queues = new WeakMap<Camera, { capacity: Capacity; last?: Promise<unknown> }>();

/** A lesson, or the region of an object that is not meant. */
export type Teaching = Lesson | { excluded: Box | undefined };

/** Takes `{name, region, add}`, `{region, exclude: true}`, or a name alone. */
export function readTeaching(given: unknown): Teaching {
  const value = fromBytes(fromJsonText(given, "What to teach"));
  const fields = readFields(typeof value === "string" ? { name: value } : value, "What to teach", '{name: "ball"}');
  refuseUnknownFields(fields, ["name", "region", "add", "exclude"], "What to teach");
  const region = isUnset(fields.region) ? undefined : readRegion(fields.region);
  if (readBoolean(fields.exclude, "exclude", false)) return { excluded: region };
  return { name: readColorName(fields.name), region, add: readBoolean(fields.add, "add", false) };
}

function* learn(picture: Picture, teaching: Teaching, { colors, abilities }: Camera): Work<Taught> {
  if ("name" in teaching) return yield* teach(picture, teaching, colors, engineOf(abilities));
  const region = regionIn(picture, teaching.excluded);
  return { ...(yield* ruleOut(picture, region, colors, engineOf(abilities))), object: null, warnings: [] };
}

async function teachNow(camera: Camera, teaching: Teaching): Promise<Taught> {
  const isDemo = camera.status().source === DEMO_SOURCE;
  const { picture } = await camera.snapshot();
  const taught = await inSlices(learn(picture, teaching, camera));
  await camera.setColors(taught.colors);
  if (!isDemo) camera.retireScene?.();
  return taught;
}

/** Learns a color from a new snapshot, and sets it. */
export function teachCamera(camera: Camera, teaching: Teaching): Promise<Taught> {
  const queue = queues.get(camera) ?? { capacity: new Capacity(MAX_WAITING_LESSONS, "colors to teach") };
  queues.set(camera, queue);
  return queue.capacity.run(() => {
    // A turn of the event loop lets other flows run between two lessons.
    const taught = Promise.allSettled([queue.last])
      .then(() => nextTurn())
      .then(() => teachNow(camera, teaching));
    queue.last = taught;
    return taught;
  });
}

/** Learns the tape at `{x, y}` of a new snapshot. It sets nothing: the result is for a line node. */
export async function teachTapeOn(camera: Camera, given: unknown): Promise<{ tape: TaughtTape }> {
  const fields = readFields(given, "The spot on the tape", "{x: 160, y: 200}");
  const x = readNumber(fields.x, "x", COORDINATE);
  const y = readNumber(fields.y, "y", COORDINATE);
  const { picture } = await camera.snapshot();
  return { tape: teachTape(picture, [x, y]) };
}
