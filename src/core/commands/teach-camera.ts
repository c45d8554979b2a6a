import type { Camera } from "../camera/camera";
import { readColorName } from "../color/read-colors";
import { type Lesson, type Taught, teach } from "../color/teaching/teach";
import { AvrcamError } from "../errors";
import { readRegion } from "../geometry";
import { isUnset, readBoolean, readFields, refuseUnknownFields } from "../validate";

const MAX_WAITING_LESSONS = 16;

/** Each lesson builds on the colors that the one before has set, so a camera takes them one at a time. */
const unfinished = new WeakMap<Camera, Promise<unknown>[]>();

/** Takes `{name, region, add}`, or a name alone. */
export function readLesson(value: unknown): Lesson {
  const fields = readFields(typeof value === "string" ? { name: value } : value, "What to teach", '{name: "ball"}');
  refuseUnknownFields(fields, ["name", "region", "add"], "What to teach");
  return {
    name: readColorName(fields.name),
    region: isUnset(fields.region) ? undefined : readRegion(fields.region),
    add: readBoolean(fields.add, "add", false),
  };
}

async function teachNow(camera: Camera, lesson: Lesson): Promise<Taught> {
  const { picture } = await camera.snapshot();
  const taught = teach(picture, lesson, camera.colors, camera.takesHueColors);
  await camera.setColors(taught.colors);
  return taught;
}

/** Learns a color from a new snapshot, and sets it. */
export async function teachCamera(camera: Camera, lesson: Lesson): Promise<Taught> {
  const line = unfinished.get(camera) ?? [];
  unfinished.set(camera, line);
  if (line.length >= MAX_WAITING_LESSONS) {
    throw new AvrcamError(
      "QUEUE_FULL",
      `${MAX_WAITING_LESSONS} colors are waiting to be taught. Wait for their results.`,
    );
  }
  const taught = Promise.allSettled(line).then(() => teachNow(camera, lesson));
  line.push(taught);
  return taught.finally(() => line.shift());
}
