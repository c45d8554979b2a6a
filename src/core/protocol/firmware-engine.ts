import { LEVEL_COUNT, levelOf } from "../../vision/pixels/levels";
import { isTransparent, type Picture } from "../../vision/pixels/picture";
import type { ColorMap } from "./color-map";
import { MAX_OBJECTS, type PacketObject, SENSOR } from "./messages";

interface Run {
  mask: number;
  left: number;
  right: number;
}

interface TableEntry extends Run {
  top: number;
  bottom: number;
  latestRun: Run;
}

type Table = (TableEntry | undefined)[];

const FIRST_SAMPLE = 5;
const SAMPLE_STEP = 4;
// The firmware notices a change of color this many columns late.
const RUN_END_DELAY = 5;
const WIDEST_IGNORED_RUN = 3;
const ROWS_PER_SWEEP = 8;

function maskAt(picture: Picture, map: ColorMap, x: number, y: number): number {
  const { data, channels } = picture;
  const at = (y * SENSOR.width + x) * channels;
  if (isTransparent(picture, at)) return 0;
  const blue = data[at + channels + 2]!;
  return map[levelOf(data[at]!)]! & map[LEVEL_COUNT + levelOf(data[at + 1]!)]! & map[2 * LEVEL_COUNT + levelOf(blue)]!;
}

function runsInRow(picture: Picture, map: ColorMap, y: number): Run[] {
  const runs: Run[] = [];
  let mask = 0;
  let left = 1;
  const endRun = (right: number): void => {
    if (mask !== 0 && right - left + 1 > WIDEST_IGNORED_RUN) runs.push({ mask, left, right });
    left = right + 1;
  };
  for (let x = FIRST_SAMPLE; x < SENSOR.width; x += SAMPLE_STEP) {
    const sample = maskAt(picture, map, x, y);
    if (sample === mask) continue;
    endRun(Math.min(x + RUN_END_DELAY, SENSOR.width));
    mask = sample;
    // Noting a run takes the firmware the time of one sample.
    x += SAMPLE_STEP;
  }
  endRun(SENSOR.width);
  return runs;
}

function addRun(table: Table, run: Run, y: number): void {
  const above = table.find(
    (entry) =>
      entry?.mask === run.mask &&
      entry.bottom === y - 1 &&
      entry.latestRun.left <= run.right &&
      entry.latestRun.right >= run.left,
  );
  if (above) {
    above.left = Math.min(above.left, run.left);
    above.right = Math.max(above.right, run.right);
    above.bottom = y;
    above.latestRun = run;
    return;
  }
  const free = table.indexOf(undefined);
  if (free >= 0) table[free] = { mask: run.mask, left: run.left, right: run.right, top: y, bottom: y, latestRun: run };
}

function removeSpecks(table: Table, y: number): void {
  for (const [place, entry] of table.entries()) {
    if (entry && entry.bottom - entry.top < 3 && y - entry.bottom > 2) table[place] = undefined;
  }
}

/** A mask of several slots is reported as slot 1, whichever they are. */
function slotOf(mask: number): number {
  const isOneSlot = (mask & (mask - 1)) === 0;
  return isOneSlot ? Math.clz32(mask) - 23 : 1;
}

/** The objects that firmware 1.4 reports for a picture of 176 × 144. */
export function findFirmwareObjects(picture: Picture, map: ColorMap): PacketObject[] {
  const table: Table = new Array(MAX_OBJECTS).fill(undefined);
  for (let y = 0; y < SENSOR.height; y++) {
    for (const run of runsInRow(picture, map, y)) addRun(table, run, y);
    if (y % ROWS_PER_SWEEP === ROWS_PER_SWEEP - 1) removeSpecks(table, y);
  }
  return table
    .filter((entry) => entry !== undefined)
    .map(({ mask, left, top, right, bottom }) => ({ slot: slotOf(mask), corners: [left, top, right, bottom] }));
}
