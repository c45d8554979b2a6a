import { type Box, clamp, gapBetween, type Size } from "../../base/geometry";
import type { Rgb } from "../../vision/pixels/picture";

export const LABEL = { height: 16, padding: 4 };

export interface Label extends Box {
  text: string;
  paint: Rgb;
}

/** The width of a text in the painter's font. */
export type MeasureText = (text: string) => number;

const GAP = 3;

/** Puts labels beside what they name, and never over an obstacle or another label. One with no room is left out. */
export class Labels {
  readonly placed: Label[] = [];

  constructor(
    private readonly measure: MeasureText,
    private readonly room: Size,
  ) {}

  /** Tries each wording in turn, from the longest. */
  add(wordings: readonly string[], named: Box, paint: Rgb, obstacles: readonly Box[]): void {
    for (const text of wordings) {
      const place = this.placesBeside(named, text).find((box) => this.isFree(box, obstacles));
      if (!place) continue;
      this.placed.push({ ...place, text, paint });
      return;
    }
  }

  private placesBeside({ x, y, width, height }: Box, text: string): Box[] {
    const length = Math.ceil(this.measure(text)) + 2 * LABEL.padding;
    const left = clamp(x - 1, 0, Math.max(0, this.room.width - length));
    const top = clamp(y, 0, this.room.height - LABEL.height);
    return [
      { x: left, y: y - LABEL.height - GAP },
      { x: left, y: y + height + GAP },
      { x: x + width + GAP, y: top },
      { x: x - length - GAP, y: top },
    ].map((corner) => ({ x: Math.round(corner.x), y: Math.round(corner.y), width: length, height: LABEL.height }));
  }

  private isFree(box: Box, obstacles: readonly Box[]): boolean {
    const { width, height } = this.room;
    const isInside = box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
    const isApart = (other: Box): boolean => gapBetween(other, box) >= 0;
    return isInside && obstacles.every(isApart) && this.placed.every(isApart);
  }
}
