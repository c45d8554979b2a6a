import { type Box, clamp, type Size, union } from "../../../base/geometry";
import { type Point, scaled } from "../../../base/points";

export interface PickerEvents {
  /** The picture's size. Undefined while there is nothing to pick from. */
  size(): Size | undefined;
  onMove?(): void;
  onPick(region: Box, isShiftHeld: boolean): void;
  /** A right-click, or the Delete key: what is there is not meant. */
  onReject?(point: Point): void;
}

// In picture widths.
const CLICK_RADIUS = 0.012;
const KEY_STEP = 0.025;
export const ARROWS: Record<string, readonly [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Where the pointer is, in fractions of a canvas. */
export function pointOn(canvas: HTMLCanvasElement, { clientX, clientY }: MouseEvent): Point {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / height];
}

/** Picks a region of a picture by a click, a drag or the keyboard. */
export class Picker {
  /** The pixel under the pointer. */
  at: { x: number; y: number } | undefined;
  /** What would be picked now, where that is worth showing. */
  selection: Box | undefined;
  private anchor: Box | undefined;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly events: PickerEvents,
  ) {
    canvas.tabIndex = 0;
    canvas.onpointerdown = (event): void => this.press(event);
    canvas.onpointermove = (event): void => this.follow(event);
    canvas.onpointerup = (event): void => this.release(event);
    canvas.onpointercancel = canvas.onpointerleave = canvas.onblur = (): void => this.leave();
    canvas.oncontextmenu = (event): void => this.reject(event);
    canvas.onkeydown = (event): void => this.type(event);
  }

  /** While it is, the picture must stand still. */
  get isDragging(): boolean {
    return this.anchor !== undefined;
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0 || !this.events.size()) return;
    this.canvas.setPointerCapture(event.pointerId);
    this.follow(event);
    this.anchor = this.selection = this.spot();
  }

  private follow(event: PointerEvent): void {
    const size = this.events.size();
    if (!size) return;
    this.moveTo(...scaled(pointOn(this.canvas, event), size), size);
    const spot = this.spot();
    this.selection = this.anchor && spot && union(this.anchor, spot);
    this.events.onMove?.();
  }

  private release({ shiftKey }: PointerEvent): void {
    const region = this.anchor && this.selection;
    this.anchor = this.selection = undefined;
    if (region) this.events.onPick(region, shiftKey);
  }

  private reject(event: Event): void {
    if (!this.at) return;
    event.preventDefault();
    event.stopPropagation();
    this.events.onReject?.([this.at.x, this.at.y]);
  }

  private leave(): void {
    this.at = this.anchor = this.selection = undefined;
    this.events.onMove?.();
  }

  private type(event: KeyboardEvent): void {
    if (event.key === "Delete") this.reject(event);
    const size = this.events.size();
    const [right, down] = ARROWS[event.key] ?? [0, 0];
    const isPick = event.key === "Enter" || event.key === " ";
    if (!size || !(isPick || right || down)) return;
    event.preventDefault();
    const { x, y } = this.at ?? { x: size.width / 2, y: size.height / 2 };
    const step = Math.max(1, Math.round(KEY_STEP * size.width));
    this.moveTo(x + right * step, y + down * step, size);
    this.selection = this.spot();
    if (isPick && this.selection) this.events.onPick(this.selection, event.shiftKey);
    this.events.onMove?.();
  }

  private moveTo(x: number, y: number, { width, height }: Size): void {
    this.at = { x: clamp(Math.floor(x), 0, width - 1), y: clamp(Math.floor(y), 0, height - 1) };
  }

  /** A few pixels around the pointer, since one alone may be noise. */
  private spot(): Box | undefined {
    const radius = Math.round(CLICK_RADIUS * (this.events.size()?.width ?? 0));
    return this.at && { x: this.at.x - radius, y: this.at.y - radius, width: 2 * radius + 1, height: 2 * radius + 1 };
  }
}
