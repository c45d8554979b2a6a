import type { Box, Size } from "../../../base/geometry";
import { distanceBetween, fractionsOf, type Point, scaled } from "../../../base/points";
import { LABEL } from "../../../core/overlay/labels";
import { boxOn, layOut, type Overlay, type ShownZone } from "../../../core/overlay/layout";
import { SENSOR } from "../../../core/protocol/messages";
import type { ZoneView } from "../../../core/zones/messages";
import { shownZoneOf } from "../../status-look";
import { cssColor, div, element } from "../kit/dom";
import { statusText } from "../kit/text";
import { paintStrokes, resetCanvas, strokePath } from "./paint";
import "./stage.css";

/** What is on the stage, from back to front. */
export interface Layers extends Omit<Overlay, "zones"> {
  /** Its shape, where there is neither picture nor frame. */
  size?: Size;
  picture?: HTMLCanvasElement;
  /** The objects are those of this picture, so that they cannot have moved unless it has changed. */
  isLive?: boolean;
  /** Shown where there is no picture. */
  caption?: string;
  zones?: readonly ZoneView[];
  spots?: readonly ShownZone[];
  /** In the picture's pixels. */
  selection?: Box;
}

export const USUAL_WEBCAM: Size = { width: 640, height: 480 };

const UNDRAWN = ["age", "vx", "vy"];
const TRAIL_POINTS = 12;
const LONGEST_STEP = 0.15;
const FONT = "12px sans-serif";
// The stage is dark in both themes, as a screen is.
const GROUND = "#1b1d20";

/** A canvas with a picture, and over it the zones and each object's box, name and trail. */
export class Stage {
  readonly canvas = element("canvas");
  readonly element = div("avrcam-stage", this.canvas);
  private trails = new Map<number | undefined, Point[]>();
  private layers: Layers = { colors: [] };
  private drawing = "";
  private size: Size = SENSOR;

  constructor() {
    new ResizeObserver(() => this.paint()).observe(this.canvas);
  }

  show(layers: Layers): void {
    const { picture, frame, ...drawn } = layers;
    // The workbench asks many times a second, and mostly nothing has moved.
    const drawing = JSON.stringify({ ...drawn, frame: frame?.objects }, (key, value: unknown) =>
      UNDRAWN.includes(key) ? undefined : value,
    );
    if (picture === this.layers.picture && drawing === this.drawing) return;
    if (layers.isLive && picture === this.layers.picture && frame?.objects !== this.layers.frame?.objects)
      this.trails.clear();
    this.drawing = drawing;
    this.layers = layers;
    const { width, height } = picture ?? frame ?? layers.size ?? this.size;
    this.size = { width, height };
    this.element.style.setProperty("--avrcam-shape", `${width / height}`);
    const followed = frame?.objects.filter(({ id }) => id) ?? [];
    this.trails = new Map(followed.map((one) => [one.id, extended(fractionsOf(one, frame!), this.trails.get(one.id))]));
    this.paint();
  }

  private paint(): void {
    const { context, size } = resetCanvas(this.canvas);
    const { picture, caption, zones = [], spots = [], selection } = this.layers;
    const { width, height } = size;
    Object.assign(context, { fillStyle: GROUND, font: FONT });
    context.fillRect(0, 0, width, height);
    // The sensor's few pixels are shown as they are.
    context.imageSmoothingEnabled = this.size.width > SENSOR.width;
    if (picture) context.drawImage(picture, 0, 0, width, height);
    else if (caption) {
      context.fillStyle = "#bbb";
      context.fillText(caption, (width - context.measureText(caption).width) / 2, height - 14);
    }
    const overlay = { ...this.layers, zones: [...zones.map((zone) => shownZoneOf(zone, statusText)), ...spots] };
    const { drawings, boxes, labels } = layOut(overlay, size, (text) => context.measureText(text).width);
    for (const { strokes, paint } of drawings) paintStrokes(context, strokes, cssColor(paint));
    for (const trail of this.trails.values()) {
      context.beginPath();
      for (const point of trail) context.lineTo(...scaled(point, size));
      strokePath(context, "#fffa", 1.5);
    }
    for (const box of boxes) outline(context, box, cssColor(box.paint), "#fff");
    for (const label of labels) {
      context.fillStyle = "#000b";
      context.fillRect(label.x, label.y, label.width, label.height);
      context.fillStyle = cssColor(label.paint);
      context.fillText(label.text, label.x + LABEL.padding, label.y + label.height - 4);
    }
    if (selection) outline(context, boxOn(selection, width / this.size.width), "#fff", "#000");
  }
}

function extended(center: Point, trail: Point[] = []): Point[] {
  // A deploy hands ids out anew, and that is no movement.
  if (distanceBetween(trail.at(-1) ?? center, center) > LONGEST_STEP) return [center];
  return `${trail.at(-1)}` === `${center}` ? trail : [...trail, center].slice(-TRAIL_POINTS);
}

function outline(context: CanvasRenderingContext2D, { x, y, width, height }: Box, paint: string, edge: string): void {
  context.beginPath();
  context.rect(x, y, width, height);
  strokePath(context, edge, 3.5);
  strokePath(context, paint, 2);
}
