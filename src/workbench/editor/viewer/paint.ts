import type { Size } from "../../../base/geometry";
import type { Stroke } from "../../../core/overlay/layout";

/** Clears a canvas, and gives it as many pixels as the screen shows. It is then drawn on in CSS pixels. */
export function resetCanvas(canvas: HTMLCanvasElement): { context: CanvasRenderingContext2D; size: Size } {
  const size = { width: canvas.clientWidth, height: canvas.clientHeight };
  canvas.width = Math.round(size.width * devicePixelRatio);
  canvas.height = Math.round(size.height * devicePixelRatio);
  const context = canvas.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  return { context, size };
}

export function strokePath(context: CanvasRenderingContext2D, strokeStyle: string, lineWidth: number): void {
  Object.assign(context, { strokeStyle, lineWidth }).stroke();
}

/** With a dark edge, so that they show on any picture. */
export function paintStrokes(context: CanvasRenderingContext2D, strokes: readonly Stroke[], paint: string): void {
  context.beginPath();
  for (const [from, to] of strokes) {
    context.moveTo(...from);
    context.lineTo(...to);
  }
  context.lineCap = "round";
  strokePath(context, "#0009", 4);
  strokePath(context, paint, 2);
}
