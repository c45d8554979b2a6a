import { type Box, round } from "../../base/geometry";
import type { FrameObject } from "../objects/object";
import type { Run } from "./runs";

/** Connected pixels of one slot, kept as sums. Components that turn out to touch form a union-find tree. */
export class Component {
  area = 0;
  bottom = 0;
  isFinished = false;
  /** Only where the scan was asked to keep them. */
  runs: Run[] | undefined = undefined;
  private parent: Component | undefined = undefined;
  private right = 0;
  private sumX = 0;
  private sumY = 0;
  private sumXX = 0;
  private sumXY = 0;
  private sumYY = 0;

  constructor(
    readonly slot: number,
    public left: number,
    public top: number,
  ) {}

  static of(slot: number, runs: Run[]): Component {
    const top = runs.reduce((least, [y]) => Math.min(least, y), Infinity);
    const component = new Component(slot, runs[0]![1], top);
    for (const [y, start, end] of runs) component.addRun(start, end, y);
    return component;
  }

  /** The component that this one has become part of. */
  root(): Component {
    let root: Component = this;
    while (root.parent) root = root.parent;
    if (this.parent) this.parent = root;
    return root;
  }

  /** Adds the pixels from `start` up to `end` of row `y`. */
  addRun(start: number, end: number, y: number): void {
    const length = end - start;
    const middle = (start + end - 1) / 2;
    if (start < this.left) this.left = start;
    if (end > this.right) this.right = end;
    this.runs?.push([y, start, end]);
    if (y > this.bottom) this.bottom = y;
    this.area += length;
    this.sumX += length * middle;
    this.sumY += length * y;
    this.sumXX += length * (middle * middle + (length * length - 1) / 12);
    this.sumXY += length * middle * y;
    this.sumYY += length * y * y;
  }

  /** Joins two roots, and returns the new root. The larger one stays it, which keeps the tree shallow. */
  join(other: Component): Component {
    if (other === this) return this;
    if (other.area > this.area) return other.join(this);
    other.parent = this;
    if (this.runs) for (const run of other.runs ?? []) this.runs.push(run);
    return this.add(other);
  }

  private add(other: Component): this {
    this.left = Math.min(this.left, other.left);
    this.top = Math.min(this.top, other.top);
    this.right = Math.max(this.right, other.right);
    this.bottom = Math.max(this.bottom, other.bottom);
    this.area += other.area;
    this.sumX += other.sumX;
    this.sumY += other.sumY;
    this.sumXX += other.sumXX;
    this.sumXY += other.sumXY;
    this.sumYY += other.sumYY;
    return this;
  }

  /** Whether `inner` may be a part of it, to judge by their slots, areas and boxes. */
  mayHold({ slot, area, left, top, right, bottom }: Component): boolean {
    const isAround = this.left <= left && this.right >= right && this.top <= top && this.bottom >= bottom;
    return isAround && this.slot === slot && this.area >= area;
  }

  /** A new component of both, for pieces that do not touch. */
  with(other: Component): Component {
    return new Component(this.slot, this.left, this.top).add(this).add(other);
  }

  /** From the ellipse that has the same moments, so that turning the object changes neither. */
  get shape(): { stretch: number; solidity: number } {
    const { area } = this;
    const [cx, cy] = [this.sumX / area, this.sumY / area];
    // A pixel is a square, which has a variance of its own.
    const [xx, yy] = [this.sumXX / area - cx * cx + 1 / 12, this.sumYY / area - cy * cy + 1 / 12];
    const xy = this.sumXY / area - cx * cy;
    const lean = Math.sqrt(((xx - yy) / 2) ** 2 + xy ** 2);
    const [long, short] = [(xx + yy) / 2 + lean, Math.max(1 / 12, (xx + yy) / 2 - lean)];
    return { stretch: Math.sqrt(long / short), solidity: Math.min(1, area / (4 * Math.PI * Math.sqrt(long * short))) };
  }

  get box(): Box {
    return { x: this.left, y: this.top, width: this.right - this.left, height: this.bottom - this.top + 1 };
  }

  toObject(color: string): FrameObject {
    const { slot, area } = this;
    const { x, y, width, height } = this.box;
    const [cx, cy] = [this.sumX / area, this.sumY / area];
    // Rounded, so that a symmetric shape does not get an angle from rounding errors.
    const widthOverHeight = round((this.sumXX - this.sumYY) / area - cx * cx + cy * cy, 5);
    const rise = round(cx * cy - this.sumXY / area, 5);
    const tilt = round((Math.atan2(2 * rise, widthOverHeight) * 90) / Math.PI, 2);
    const angle = tilt === -90 ? 90 : tilt;
    const fill = round(area / (width * height), 3);
    return { color, slot, x, y, width, height, cx: round(cx, 2), cy: round(cy, 2), area, angle, fill };
  }
}
