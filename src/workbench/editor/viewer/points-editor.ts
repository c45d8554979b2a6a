import { clamp, round, type Size } from "../../../base/geometry";
import {
  between,
  cornersOf,
  distanceBetween,
  distanceOutside,
  distanceToEdge,
  edgesOf,
  type Point,
} from "../../../base/points";
import { ZONE_PAINT } from "../../../core/overlay/layout";
import { MOST_CORNERS, strokesOf, type ZoneShape } from "../../../core/zones/shape";
import { cssColor, div, element } from "../kit/dom";
import { sharedText } from "../kit/text";
import { paintStrokes, resetCanvas } from "./paint";
import { ARROWS, pointOn } from "./picker";

/** What the points make. */
export interface Figure {
  mostPoints: number;
  /** New points go to the end, as where their numbers matter. Otherwise a click on an edge splits it. */
  keepsOrder?: boolean;
  strokesOf(points: readonly Point[], size: Size): [Point, Point][];
}

export const figureOf = (shape: ZoneShape["shape"]): Figure => ({
  mostPoints: shape === "line" ? 2 : MOST_CORNERS,
  strokesOf: (points, size) => strokesOf({ shape, points }, size),
});

const KEY_STEPS = { usual: 0.01, withShift: 0.1 };
const FIRST_POINTS: Point[] = [
  [0.25, 0.25],
  [0.75, 0.25],
  [0.75, 0.75],
  [0.25, 0.75],
];

const onPicture = ([x, y]: Point): Point => [round(clamp(x, 0, 1), 3), round(clamp(y, 0, 1), 3)];

/** Points over a stage, in fractions of it, to add, move and remove by pointer or keyboard. */
export class PointsEditor {
  private readonly canvas = element("canvas", {
    tabIndex: 0,
    role: "application",
    ariaLabel: sharedText("drawing.surface"),
  });
  readonly element = div("avrcam-points", this.canvas);
  private readonly handles: HTMLElement[] = [];
  private points: readonly Point[] = [];
  private figure: Figure = { mostPoints: 0, strokesOf: () => [] };

  /** `onChange` is to call `show`, and `onDone` follows the changes of one click, drag or key. */
  constructor(
    private readonly onChange: (points: readonly Point[]) => void,
    onDone = (): void => {},
  ) {
    this.canvas.onpointerdown = (event): void => this.press(event);
    for (const type of ["pointerup", "dblclick", "keyup"]) this.element.addEventListener(type, onDone);
    this.canvas.onkeydown = (event): void => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      event.stopPropagation();
      this.addAfter(this.points.length - 1);
    };
    new ResizeObserver(() => this.paint()).observe(this.canvas);
  }

  show(points: readonly Point[], figure: Figure): void {
    Object.assign(this, { points, figure });
    // Handles are kept, since a new one would drop the pointer and the focus.
    for (const surplus of this.handles.splice(points.length)) surplus.remove();
    for (const [index, [x, y]] of points.entries()) {
      this.handles[index] ??= this.element.appendChild(this.makeHandle(index));
      Object.assign(this.handles[index].style, { left: `${100 * x}%`, top: `${100 * y}%` });
    }
    this.paint();
  }

  private paint(): void {
    const { context, size } = resetCanvas(this.canvas);
    paintStrokes(context, this.figure.strokesOf(this.points, size), cssColor(ZONE_PAINT));
  }

  /** A click adds a point. A drag moves the figure that it starts on, or else draws a line or a rectangle. */
  private press(down: PointerEvent): void {
    if (down.button !== 0) return;
    const { canvas, points, figure } = this;
    const from = pointOn(canvas, down);
    const isOnFigure = points.length > 1 && distanceOutside(from, points) < 2 * KEY_STEPS.usual;
    let isDrag = false;
    canvas.setPointerCapture(down.pointerId);
    canvas.onpointermove = (event): void => {
      const to = pointOn(canvas, event);
      isDrag ||= !figure.keepsOrder && distanceBetween(from, to) > KEY_STEPS.usual;
      if (!isDrag) return;
      const [right, down] = [0, 1].map((axis) => {
        const places = points.map((point) => point[axis]!);
        return clamp(to[axis]! - from[axis]!, -Math.min(...places), 1 - Math.max(...places));
      }) as [number, number];
      const drawn =
        figure.mostPoints === 2
          ? [from, to]
          : cornersOf({ x: from[0], y: from[1], width: to[0] - from[0], height: to[1] - from[1] });
      this.onChange((isOnFigure ? points.map(([x, y]): Point => [x + right, y + down]) : drawn).map(onPicture));
    };
    canvas.onpointerup = canvas.onpointercancel = ({ type }): void => {
      canvas.onpointermove = canvas.onpointerup = canvas.onpointercancel = null;
      if (!isDrag && type === "pointerup") this.add(from);
    };
  }

  private add(point: Point, index = this.placeFor(point)): void {
    if (this.points.length >= this.figure.mostPoints) return;
    this.onChange(this.points.toSpliced(index, 0, onPicture(point)));
    this.handles[index]?.focus({ preventScroll: true });
  }

  private placeFor(point: Point): number {
    const isOnEdge = (edge: [Point, Point]): boolean => distanceToEdge(point, ...edge) < 2 * KEY_STEPS.usual;
    const edge = this.points.length < 3 || this.figure.keepsOrder ? -1 : edgesOf(this.points).findIndex(isOnEdge);
    return edge < 0 ? this.points.length : edge + 1;
  }

  private addAfter(index: number): void {
    const { points, figure } = this;
    const first = FIRST_POINTS[figure.mostPoints === 2 ? 2 * points.length : points.length];
    if (first) this.add(first, points.length);
    else this.add(between(...edgesOf(points)[index]!, 0.5), index + 1);
  }

  private remove(index: number): void {
    this.onChange(this.points.toSpliced(index, 1));
    (this.handles[index] ?? this.handles.at(-1) ?? this.canvas).focus();
  }

  private makeHandle(index: number): HTMLElement {
    const label = sharedText("drawing.point", { number: index + 1 });
    const handle = element("button", { type: "button", className: "avrcam-handle", ariaLabel: label }, `${index + 1}`);
    const move = (point: Point): void => this.onChange(this.points.with(index, onPicture(point)));
    handle.onpointerdown = ({ pointerId }): void => handle.setPointerCapture(pointerId);
    handle.onpointermove = (event): void => {
      if (handle.hasPointerCapture(event.pointerId)) move(pointOn(this.canvas, event));
    };
    handle.ondblclick = (): void => this.remove(index);
    handle.onkeydown = (event): void => {
      const [arrow, [x, y]] = [ARROWS[event.key], this.points[index]!];
      const step = event.shiftKey ? KEY_STEPS.withShift : KEY_STEPS.usual;
      if (arrow) move([x + step * arrow[0], y + step * arrow[1]]);
      else if (event.key === "Delete" || event.key === "Backspace") this.remove(index);
      else if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) this.addAfter(index);
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    return handle;
  }
}
