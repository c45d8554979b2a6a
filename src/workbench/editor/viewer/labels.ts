import { type Box, clamp, gapBetween, type Size } from "../../../base/geometry";

export const LABEL_FONT = "12px sans-serif";

const HEIGHT = 16;
const PADDING = 4;
const GAP = 3;

/** Puts labels beside what they name, and never over an object or another label. One with no room is left out. */
export class Labels {
  private readonly taken: Box[];

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly room: Size,
    objects: readonly Box[],
  ) {
    this.taken = [...objects];
  }

  /** Tries each wording in turn, from the longest. */
  add(wordings: readonly string[], { x, y, width, height }: Box, paint = "#fff"): void {
    for (const content of wordings) {
      const length = this.context.measureText(content).width + 2 * PADDING;
      const left = clamp(x - 1, 0, Math.max(0, this.room.width - length));
      const top = clamp(y, 0, this.room.height - HEIGHT);
      const place = [
        { x: left, y: y - HEIGHT - GAP },
        { x: left, y: y + height + GAP },
        { x: x + width + GAP, y: top },
        { x: x - length - GAP, y: top },
      ]
        .map((corner) => ({ ...corner, width: length, height: HEIGHT }))
        .find((box) => this.isFree(box));
      if (!place) continue;
      this.paint(content, place, paint);
      return;
    }
  }

  private isFree(box: Box): boolean {
    const isInside =
      box.x >= 0 && box.y >= 0 && box.x + box.width <= this.room.width && box.y + HEIGHT <= this.room.height;
    return isInside && this.taken.every((other) => gapBetween(other, box) >= 0);
  }

  private paint(content: string, box: Box, paint: string): void {
    const { context } = this;
    this.taken.push(box);
    context.fillStyle = "#000b";
    context.fillRect(box.x, box.y, box.width, box.height);
    context.fillStyle = paint;
    context.fillText(content, box.x + PADDING, box.y + HEIGHT - 4);
  }
}
