import type { Size } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Color } from "../color/color";
import type { FrameObject, Measure } from "../objects/object";
import { BoxPiece, type Piece } from "../objects/piece";

/** All that is known of one picture, or of one packet of boxes. Each step takes it further. */
export interface Analysis {
  /** The picture, or the frame of the boxes. */
  readonly size: Size;
  readonly measure: Measure;
  readonly colors: readonly Color[];
  /** Largest first. */
  pieces: Piece[];
  /** Largest first. Empty until the pieces are recognized. */
  objects: FrameObject[];
  /** Those that match too poorly to be reported, unless one was there a moment ago. */
  weak: FrameObject[];
}

export type Step = (analysis: Analysis) => Work<void>;

export function analysisOfBoxes(boxes: readonly FrameObject[], size: Size, colors: readonly Color[]): Analysis {
  const pieces = boxes.map((box) => new BoxPiece(box, size)).sort((a, b) => b.area - a.area);
  return { size, measure: "boxes", colors, pieces, objects: [], weak: [] };
}

export function replacePiece(analysis: Analysis, piece: Piece, parts: readonly Piece[]): void {
  if (parts.length === 1 && parts[0] === piece) return;
  analysis.pieces = [...analysis.pieces.filter((other) => other !== piece), ...parts].sort((a, b) => b.area - a.area);
}
