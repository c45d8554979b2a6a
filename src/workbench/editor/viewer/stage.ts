import { type Box, clamp, gapBetween, type Size } from "../../../base/geometry";
import type { Frame } from "../../../core/camera/frame";
import { SENSOR } from "../../../core/protocol/messages";
import type { Point } from "../../../core/tracking/motion";
import type { IdentifiedObject } from "../../../core/tracking/track";
import { bySlot, type Color } from "../../../vision/color/color";
import { swatchOf } from "../../../vision/color/swatch";
import { cssColor, element } from "../kit/dom";

export type StagedFrame = Pick<Frame<IdentifiedObject>, "width" | "height" | "objects">;

/** What is on the stage, from back to front. */
export interface Layers {
  picture?: HTMLCanvasElement;
  /** Shown where there is no picture. */
  caption?: string;
  frame?: StagedFrame;
  colors: readonly Color[];
  /** In the picture's pixels. */
  selection?: Box;
}

const UNDRAWN = ["age", "vx", "vy"];
const TRAIL_POINTS = 12;
const TALLEST_SHAPE = 1.25;
const FONT = "11px sans-serif";
const LABEL_HEIGHT = 14;
// The stage is dark in both themes, as a screen is.
const GROUND = "#1b1d20";

/** A canvas with a picture, and over it each object's box, name, id and trail. */
export class Stage {
  readonly canvas = element("canvas", { className: "avrcam-stage" });
  private readonly context = this.canvas.getContext("2d")!;
  private trails = new Map<number, Point[]>();
  private layers: Layers = { colors: [] };
  private drawing = "";
  private size: Size = SENSOR;

  constructor() {
    new ResizeObserver(() => this.paint()).observe(this.canvas);
  }

  show(layers: Layers): void {
    const { picture, ...drawn } = layers;
    // The sidebar asks many times a second, and mostly nothing has moved.
    const drawing = JSON.stringify({ ...drawn, frame: drawn.frame?.objects }, (key, value: unknown) =>
      UNDRAWN.includes(key) ? undefined : value,
    );
    if (picture === this.layers.picture && drawing === this.drawing) return;
    this.drawing = drawing;
    this.layers = layers;
    const { width, height } = layers.picture ?? layers.frame ?? this.size;
    this.size = { width, height };
    this.canvas.style.aspectRatio = `${width} / ${height}`;
    this.canvas.style.maxWidth = height > TALLEST_SHAPE * width ? `${(100 * TALLEST_SHAPE * width) / height}%` : "";
    this.extendTrails(layers.frame?.objects ?? []);
    this.paint();
  }

  private extendTrails(objects: readonly IdentifiedObject[]): void {
    const trailOf = ({ id, cx, cy }: IdentifiedObject): Point[] => {
      const trail = this.trails.get(id) ?? [];
      return trail.at(-1)?.cx === cx && trail.at(-1)?.cy === cy ? trail : [...trail, { cx, cy }].slice(-TRAIL_POINTS);
    };
    this.trails = new Map(objects.map((object) => [object.id, trailOf(object)]));
  }

  private paint(): void {
    const { canvas, context } = this;
    const { picture, caption, frame, selection } = this.layers;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.fillStyle = GROUND;
    context.fillRect(0, 0, width, height);
    context.font = FONT;
    context.imageSmoothingEnabled = this.size.width > canvas.width;
    if (picture) context.drawImage(picture, 0, 0, width, height);
    else if (caption) {
      context.fillStyle = "#bbb";
      context.fillText(caption, (width - context.measureText(caption).width) / 2, height - LABEL_HEIGHT);
    }
    if (frame) this.paintObjects(frame, width / frame.width);
    if (selection) this.outline(selection, width / this.size.width, "#fff");
  }

  private paintObjects({ objects }: StagedFrame, scale: number): void {
    const { context } = this;
    const slots = bySlot(this.layers.colors);
    for (const object of objects) {
      const swatch = swatchOf(slots[object.slot - 1]);
      context.beginPath();
      for (const { cx, cy } of this.trails.get(object.id) ?? []) context.lineTo((cx + 0.5) * scale, (cy + 0.5) * scale);
      context.strokeStyle = "#fffa";
      context.lineWidth = 1.5;
      context.stroke();
      this.outline(object, scale, cssColor(swatch));
    }
    const labels: Box[] = [];
    for (const object of objects.toSorted((a, b) => b.area - a.area)) {
      const content = `${object.color} #${object.id}`;
      const place = this.placeLabel(content, object.x * scale, object.y * scale);
      // In a crowd, the larger objects get the room.
      if (labels.some((label) => gapBetween(label, place) < 0)) continue;
      labels.push(place);
      this.label(content, place);
    }
  }

  private outline({ x, y, width, height }: Box, scale: number, color: string): void {
    for (const [strokeStyle, lineWidth] of [
      [color === "#fff" ? "#000" : "#fff", 3.5],
      [color, 2],
    ] as const) {
      Object.assign(this.context, { strokeStyle, lineWidth });
      this.context.strokeRect(x * scale, y * scale, width * scale, height * scale);
    }
  }

  private placeLabel(content: string, x: number, y: number): Box {
    const width = this.context.measureText(content).width + 6;
    const left = clamp(x - 2, 0, Math.max(0, this.canvas.clientWidth - width));
    return { x: left, y: Math.max(0, y - LABEL_HEIGHT - 2), width, height: LABEL_HEIGHT };
  }

  private label(content: string, { x, y, width, height }: Box): void {
    const { context } = this;
    context.fillStyle = "#000b";
    context.fillRect(x, y, width, height);
    context.fillStyle = "#fff";
    context.fillText(content, x + 3, y + height - 3);
  }
}
