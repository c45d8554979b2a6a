import { invalid } from "../../base/errors";
import { type Box, overlapOf } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Engine } from "../analysis/analysis";
import { isOn } from "../analysis/choose";
import { SAME_BOX } from "../analysis/examples";
import { type Color, isRgbColor } from "../color/color";
import type { Traits } from "../color/look";
import { sharedPixel } from "../color/overlap";
import { widened } from "../color/widen";
import { joinObjects } from "../objects/object";
import type { Picture } from "../pixels/picture";
import type { Background } from "./background";
import { type Levels, levelFitter } from "./fit-levels";
import type { Picked } from "./pick";
import { placed } from "./place";

/** What a color is to be learned from. */
export interface Task {
  picture: Picture;
  region: Box;
  picked: Picked;
  background: Background;
  name: string;
  /** The color that a correction adds to. */
  base: Color | undefined;
  colors: readonly Color[];
  engine: Engine;
}

/** What a lesson adds to a color. */
export interface Trial {
  range: Color;
  /** The object as the engine sees it. Undefined if it does not. */
  traits: Traits | undefined;
  /** 0–1: how well the range boxes the object. */
  merit: number;
}

// Each trial is this many times more wary of the background.
const CAUTION = 3;
const MOST_TRIALS = 6;

function* tryOut({ picture, picked, name, base, colors, engine }: Task, range: Color): Work<Trial> {
  const { look: _, ...tried } = widened(base, range);
  const { objects, traitsOf } = yield* engine.analyze(picture, placed(colors, tried, picked.candidate.pixel));
  const within = objects.filter((piece) => piece.color === name && isOn(piece, picked.candidate.box));
  if (within.length === 0) return { range, traits: undefined, merit: 0 };
  const whole = within.reduce((sum, piece) => joinObjects(sum, piece, "boxes"));
  const traits = engine.hueColors ? picked.candidate : { ...traitsOf(whole), pixel: picked.candidate.pixel };
  return { range, traits, merit: overlapOf(whole, picked.candidate.box) };
}

/** Tries ever warier RGB ranges, until one boxes the object. Throws if the firmware has given its color to another slot. */
export function* bestTrial(task: Task): Work<Trial> {
  const { picked, name, base, colors, engine } = task;
  const rivals = engine.hueColors ? [] : colors.filter(isRgbColor).filter((color) => color.name !== name);
  const obstacleTo = (levels: Levels): Color | undefined => {
    const color = widened(base, { name, ...levels });
    return rivals.find((rival) => isRgbColor(color) && sharedPixel(rival, color));
  };
  const [red, green, blue] = picked.candidate.pixel;
  const obstacle = obstacleTo({ red: [red, red], green: [green, green], blue: [blue, blue] })?.name;
  if (obstacle) {
    throw invalid(
      `"${name}" cannot take that spot (red, green, blue ${red}, ${green}, ${blue}) without overlapping "${obstacle}". ` +
        `Remove or narrow "${obstacle}", or teach under that name.`,
    );
  }
  const fit = yield* levelFitter(task.background, picked, (levels) => !obstacleTo(levels));
  let best: Trial | undefined;
  for (let tries = 1; tries <= MOST_TRIALS && (best?.merit ?? 0) < SAME_BOX; tries++) {
    const trial = yield* tryOut(task, { name, ...fit(CAUTION ** tries) });
    if (!best || trial.merit > best.merit) best = trial;
  }
  return best!;
}
