import { setImmediate as nextTurn } from "node:timers/promises";
import { Capacity } from "../../base/capacity";
import { type Box, readRegion } from "../../base/geometry";
import { oneAtATime } from "../../base/one-at-a-time";
import { fromBytes, fromJsonText, isUnset, readBoolean, readFields, refuseUnknownFields } from "../../base/validate";
import { inSlices, type Work } from "../../base/work";
import type { Color } from "../../vision/color/color";
import { readColorName } from "../../vision/color/read-colors";
import type { Picture } from "../../vision/pixels/picture";
import { copying } from "../../vision/pixels/pool";
import { ruleOut } from "../../vision/teaching/rule-out";
import { type Lesson, regionIn, type Taught, teach } from "../../vision/teaching/teach";
import { inWorker } from "../workers/workers";
import type { Camera } from "./camera";
import { engineOf } from "./engines";

/** A lesson, or the region of an object that is not meant. */
type Teaching = Lesson | { excluded: Box | undefined };

interface Task {
  picture: Picture;
  teaching: Teaching;
  colors: readonly Color[];
  hueColors: boolean;
}

const MAX_WAITING_LESSONS = 16;

/** Takes `{name, region, add}`, `{region, exclude: true}`, or a name alone. */
export function readTeaching(given: unknown): Teaching {
  const value = fromBytes(fromJsonText(given, "What to teach"));
  const fields = readFields(typeof value === "string" ? { name: value } : value, "What to teach", '{name: "ball"}');
  refuseUnknownFields(fields, ["name", "region", "add", "exclude"], "What to teach");
  const region = isUnset(fields.region) ? undefined : readRegion(fields.region);
  if (readBoolean(fields.exclude, "exclude", false)) return { excluded: region };
  return { name: readColorName(fields.name), region, add: readBoolean(fields.add, "add", false) };
}

export function* learn({ picture, teaching, colors, hueColors }: Task): Work<Taught> {
  const engine = engineOf({ hueColors });
  if ("name" in teaching) return yield* teach(picture, teaching, colors, engine);
  const ruledOut = yield* ruleOut(picture, regionIn(picture, teaching.excluded), colors, engine);
  return { ...ruledOut, object: null, warnings: [] };
}

const learnInWorker = inWorker(__filename, function learnLesson(task: Task) {
  return inSlices(learn(task));
});

/** Each lesson builds on the colors that the one before has set, so a camera takes them one at a time. */
export class Lessons {
  private readonly capacity = new Capacity(MAX_WAITING_LESSONS, "colors to teach");
  private readonly inTurn = oneAtATime();

  constructor(private readonly camera: Camera) {}

  give(teaching: Teaching): Promise<Taught> {
    return this.capacity.run(() => this.inTurn(() => this.teachNow(teaching)));
  }

  private async teachNow(teaching: Teaching): Promise<Taught> {
    const { camera } = this;
    // Lets other flows run between two lessons.
    await nextTurn();
    const picture = await inSlices(copying((await camera.snapshot()).picture));
    const taught = await learnInWorker({ picture, teaching, colors: camera.colors, hueColors: camera.takesHueColors });
    await camera.setColors(taught.colors);
    return taught;
  }
}
