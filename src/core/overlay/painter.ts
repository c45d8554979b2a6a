import { type Box, grown, scaled, wholeOf } from "../../base/geometry";
import type { Point } from "../../base/points";
import type { Work } from "../../base/work";
import { fillBox, type Picture, type Rgb } from "../../vision/pixels/picture";
import { drawStroke, shade } from "./brush";
import { glyphsOf, widthOfText } from "./font";
import { LABEL, type Label } from "./labels";
import { layOut, type Overlay, WHITE } from "./layout";

const BLACK: Rgb = [0, 0, 0];
const LABEL_SHADE = 0.72;
const DIMMING = 0.55;
const PEN = 1.25;
// Lines and text grow with each so many pixels of width. A picture that is narrower than `small` gets thin boxes.
const WIDTHS = { perZoom: 640, small: 400 };
const CAPTION = { margin: 6, mostLines: 6 };

const zoomOf = ({ width }: Picture): number => Math.max(1, Math.round(width / WIDTHS.perZoom));

function outline(picture: Picture, { x, y, width, height }: Box, thickness: number, paint: Rgb): void {
  fillBox(picture, { x, y, width, height: thickness }, paint);
  fillBox(picture, { x, y: y + height - thickness, width, height: thickness }, paint);
  fillBox(picture, { x, y, width: thickness, height }, paint);
  fillBox(picture, { x: x + width - thickness, y, width: thickness, height }, paint);
}

/** A line in the object's own color would vanish against it, so it runs between a white and a black one. */
function drawBox(picture: Picture, box: Box, paint: Rgb, zoom: number): void {
  const isSmall = picture.width < WIDTHS.small;
  const band = (isSmall ? 1 : 2) * zoom;
  if (!isSmall) outline(picture, grown(box, band + zoom), zoom, BLACK);
  outline(picture, grown(box, band), band, paint);
  outline(picture, box, zoom, WHITE);
}

function drawLabel(picture: Picture, label: Label, zoom: number): void {
  shade(picture, scaled(label, zoom, 0), BLACK, LABEL_SHADE);
  // On the middle of a pixel, so that upright and level strokes are sharp.
  let left = label.x + LABEL.padding + 0.5;
  const placed = ([x, y]: Point): Point => [zoom * (left + x), zoom * (label.y + 2.5 + y)];
  for (const { strokes, advance } of glyphsOf(label.text)) {
    for (const [from, to] of strokes) drawStroke(picture, [placed(from), placed(to)], PEN * zoom, label.paint);
    left += advance;
  }
}

export function* paintOverlay(picture: Picture, overlay: Overlay): Work<void> {
  const zoom = zoomOf(picture);
  const size = { width: picture.width / zoom, height: picture.height / zoom };
  const { drawings, boxes, labels } = layOut(overlay, size, widthOfText);
  const zoomed = ([x, y]: Point): Point => [zoom * x, zoom * y];
  for (const { strokes, paint } of drawings) {
    for (const [thickness, ink] of [
      [4.5, BLACK],
      [2.5, paint],
    ] as const) {
      for (const [from, to] of strokes) drawStroke(picture, [zoomed(from), zoomed(to)], thickness * zoom, ink);
      yield;
    }
  }
  for (const box of boxes) yield drawBox(picture, scaled(box, zoom, 0), box.paint, zoom);
  for (const label of labels) yield drawLabel(picture, label, zoom);
}

export function dim(picture: Picture): void {
  shade(picture, wholeOf(picture), BLACK, DIMMING);
}

/** At the foot of the picture, in as many lines as it takes. */
export function paintCaption(picture: Picture, text: string): void {
  const zoom = zoomOf(picture);
  const room = picture.width / zoom - 2 * (CAPTION.margin + LABEL.padding);
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    if (lines.length > 0 && widthOfText(`${lines.at(-1)} ${word}`) <= room) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  for (const [index, line] of lines.slice(0, CAPTION.mostLines).reverse().entries()) {
    const y = Math.floor(picture.height / zoom) - CAPTION.margin - (index + 1) * LABEL.height;
    const box = { x: CAPTION.margin, y, width: widthOfText(line) + 2 * LABEL.padding, height: LABEL.height };
    drawLabel(picture, { ...box, text: line, paint: WHITE }, zoom);
  }
}
