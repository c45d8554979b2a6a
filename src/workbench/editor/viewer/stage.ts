import type { Box, Size } from "../../../base/geometry";
import { areaOf } from "../../../base/geometry";
import { distanceBetween, fractionsOf, type Point, scaled } from "../../../base/points";
import type { Frame } from "../../../core/camera/frame";
import { SENSOR } from "../../../core/protocol/messages";
import type { ZoneView } from "../../../core/zones/messages";
import { strokesOf } from "../../../core/zones/shape";
import { bySlot, type Color } from "../../../vision/color/color";
import { swatchOf } from "../../../vision/color/swatch";
import type { FrameObject } from "../../../vision/objects/object";
import { statusOfZone, wordsOf } from "../../status-look";
import { cssColor, element } from "../kit/dom";
import { statusText } from "../kit/text";
import { LABEL_FONT, Labels } from "./labels";
import { paintStrokes, resetCanvas, ZONE_PAINT } from "./paint";
import "./stage.css";

/** An object in a still picture has no id. */
export type StagedObject = FrameObject & { id?: number; distance?: number | null };
export type StagedFrame = Pick<Frame<StagedObject>, "width" | "height" | "objects">;

/** What is on the stage, from back to front. */
export interface Layers {
  /** Its shape, where there is neither picture nor frame. */
  size?: Size;
  picture?: HTMLCanvasElement;
  /** Shown where there is no picture. */
  caption?: string;
  zones?: readonly ZoneView[];
  frame?: StagedFrame;
  colors: readonly Color[];
  /** In the picture's pixels. */
  selection?: Box;
}

export const USUAL_WEBCAM: Size = { width: 640, height: 480 };

const UNDRAWN = ["age", "vx", "vy"];
const TRAIL_POINTS = 12;
// A share of the picture. Labels may lie on a larger object, since there is no room beside it.
const LARGEST_OBSTACLE = 0.5;
const LONGEST_STEP = 0.15;
// A picture has room for one label in this many square pixels, and for ids while half of that is free.
const ROOM_PER_LABEL = 10_000;
// The stage is dark in both themes, as a screen is.
const GROUND = "#1b1d20";

const boxOn = ({ x, y, width, height }: Box, scale: number): Box => ({
  x: x * scale,
  y: y * scale,
  width: width * scale,
  height: height * scale,
});

/** A canvas with a picture, and over it the zones and each object's box, name and trail. */
export class Stage {
  readonly canvas = element("canvas");
  readonly element = element("div", { className: "avrcam-stage" }, this.canvas);
  private trails = new Map<number | undefined, Point[]>();
  private layers: Layers = { colors: [] };
  private drawing = "";
  private size: Size = SENSOR;

  constructor() {
    new ResizeObserver(() => this.paint()).observe(this.canvas);
  }

  show(layers: Layers): void {
    const { picture, ...drawn } = layers;
    // The workbench asks many times a second, and mostly nothing has moved.
    const drawing = JSON.stringify({ ...drawn, frame: drawn.frame?.objects }, (key, value: unknown) =>
      UNDRAWN.includes(key) ? undefined : value,
    );
    if (picture === this.layers.picture && drawing === this.drawing) return;
    this.drawing = drawing;
    this.layers = layers;
    const { width, height } = picture ?? layers.frame ?? layers.size ?? this.size;
    this.size = { width, height };
    this.element.style.setProperty("--avrcam-shape", `${width / height}`);
    this.extendTrails(layers.frame);
    this.paint();
  }

  private extendTrails(frame: StagedFrame | undefined): void {
    const trailOf = (object: StagedObject): Point[] => {
      const [trail, center] = [this.trails.get(object.id) ?? [], fractionsOf(object, frame!)];
      // A deploy hands ids out anew, and that is no movement.
      if (distanceBetween(trail.at(-1) ?? center, center) > LONGEST_STEP) return [center];
      return `${trail.at(-1)}` === `${center}` ? trail : [...trail, center].slice(-TRAIL_POINTS);
    };
    this.trails = new Map(frame?.objects.filter(({ id }) => id).map((object) => [object.id, trailOf(object)]));
  }

  private paint(): void {
    const { context, size } = resetCanvas(this.canvas);
    const { picture, caption, zones = [], frame, selection } = this.layers;
    const { width, height } = size;
    Object.assign(context, { fillStyle: GROUND, font: LABEL_FONT });
    context.fillRect(0, 0, width, height);
    // The sensor's few pixels are shown as they are.
    context.imageSmoothingEnabled = this.size.width > SENSOR.width;
    if (picture) context.drawImage(picture, 0, 0, width, height);
    else if (caption) {
      context.fillStyle = "#bbb";
      context.fillText(caption, (width - context.measureText(caption).width) / 2, height - 14);
    }
    const scale = width / (frame?.width ?? width);
    const objects = frame?.objects.toSorted((a, b) => b.area - a.area) ?? [];
    const slots = bySlot(this.layers.colors);
    for (const zone of zones) paintStrokes(context, strokesOf(zone, size), ZONE_PAINT);
    for (const object of objects) {
      context.beginPath();
      for (const point of this.trails.get(object.id) ?? []) context.lineTo(...scaled(point, size));
      Object.assign(context, { strokeStyle: "#fffa", lineWidth: 1.5 });
      context.stroke();
      outline(context, boxOn(object, scale), cssColor(swatchOf(slots[object.slot - 1])), "#fff");
    }
    const labels = new Labels(
      context,
      size,
      objects.map((object) => boxOn(object, scale)).filter((box) => areaOf(box) < LARGEST_OBSTACLE * width * height),
    );
    for (const zone of zones) labelZone(labels, zone, size);
    // In a crowd, the larger objects get the room.
    const most = (width * height) / ROOM_PER_LABEL;
    for (const object of objects.slice(0, most))
      labels.add(objects.length > most / 2 ? [object.color] : wordingsOf(object), boxOn(object, scale));
    if (selection) outline(context, boxOn(selection, width / this.size.width), "#fff", "#000");
  }
}

function wordingsOf({ color, id, distance }: StagedObject): string[] {
  const named = id ? `${color} #${id}` : color;
  return [...(distance ? [`${named} · ${Number(distance.toPrecision(3))}`] : []), named, color];
}

function labelZone(labels: Labels, zone: ZoneView, size: Size): void {
  const [x, y] = scaled(
    zone.points.reduce((top, point) => (point[1] < top[1] ? point : top)),
    size,
  );
  labels.add(
    [`${zone.zone}: ${wordsOf(statusOfZone(zone), statusText)}`],
    { x: x + 4, y, width: 0, height: 0 },
    ZONE_PAINT,
  );
}

function outline(context: CanvasRenderingContext2D, { x, y, width, height }: Box, paint: string, edge: string): void {
  for (const [strokeStyle, lineWidth] of [
    [edge, 3.5],
    [paint, 2],
  ] as const) {
    Object.assign(context, { strokeStyle, lineWidth });
    context.strokeRect(x, y, width, height);
  }
}
