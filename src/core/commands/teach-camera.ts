import { setImmediate as nextTurn } from "node:timers/promises";
import { Capacity } from "../../base/capacity";
import { readRegion } from "../../base/geometry";
import { fromBytes, fromJsonText, isUnset, readBoolean, readFields, refuseUnknownFields } from "../../base/validate";
import { inSlices } from "../../base/work";
import { readColorName } from "../../vision/color/read-colors";
import { type Lesson, type Taught, teach } from "../../vision/teaching/teach";
import { type Camera, DEMO_SOURCE } from "../camera/camera";
import { engineOf } from "../camera/engines";

const MAX_WAITING_LESSONS = 16;

/** Each lesson builds on the colors that the one before has set, so a camera takes them one at a time. */
const queues = new WeakMap<Camera, { capacity: Capacity; last?: Promise<unknown> }>();

/** Takes `{name, region, add}`, or a name alone. */
export function readLesson(given: unknown): Lesson {
  const value = fromBytes(fromJsonText(given, "What to teach"));
  const fields = readFields(typeof value === "string" ? { name: value } : value, "What to teach", '{name: "ball"}');
  refuseUnknownFields(fields, ["name", "region", "add"], "What to teach");
  return {
    name: readColorName(fields.name),
    region: isUnset(fields.region) ? undefined : readRegion(fields.region),
    add: readBoolean(fields.add, "add", false),
  };
}

async function teachNow(camera: Camera, lesson: Lesson): Promise<Taught> {
  const isDemo = camera.status().source === DEMO_SOURCE;
  const { picture } = await camera.snapshot();
  const taught = await inSlices(teach(picture, lesson, camera.colors, engineOf(camera.abilities)));
  await camera.setColors(taught.colors);
  if (!isDemo) camera.retireScene?.();
  return taught;
}

/** Learns a color from a new snapshot, and sets it. */
export function teachCamera(camera: Camera, lesson: Lesson): Promise<Taught> {
  const queue = queues.get(camera) ?? { capacity: new Capacity(MAX_WAITING_LESSONS, "colors to teach") };
  queues.set(camera, queue);
  return queue.capacity.run(() => {
    // A turn of the event loop lets other flows run between two lessons.
    const taught = Promise.allSettled([queue.last])
      .then(() => nextTurn())
      .then(() => teachNow(camera, lesson));
    queue.last = taught;
    return taught;
  });
}
