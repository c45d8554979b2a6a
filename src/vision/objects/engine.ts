import type { Box, Size } from "../../base/geometry";
import { touchesEdge } from "../../base/geometry";
import type { Work } from "../../base/work";
import type { Color } from "../color/color";
import type { Traits } from "../color/look";
import type { Picture } from "../pixels/picture";
import type { FrameObject } from "./object";
import { joinObjects } from "./object";
/** How one engine's pieces are joined and measured, in one picture. */
export interface Anatomy<Piece> {
  frame: Size;
  /** Two pieces are one object if together they keep this share of the better one's match. */
  joinsAt: number;
  boxOf(piece: Piece): Box;
  objectOf(piece: Piece): FrameObject;
  traitsOf(piece: Piece): Traits;
  join(a: Piece, b: Piece): Piece;
}

/** What an engine has found before any `look` has its say: the connected patches of each color, largest first. */
export interface Scan<Piece> {
  pieces: Piece[];
  anatomy: Anatomy<Piece>;
}

export interface Patch {
  slot: number;
  area: number;
}

/** A way to find colors in a picture, which teaching tries its lessons on. */
export interface Engine<Piece extends Patch = Patch> {
  /** Whether it takes hue ranges, and colors that overlap. */
  hueColors: boolean;
  scan(picture: Picture, colors: readonly Color[]): Work<Scan<Piece>>;
}

/** For an engine that gives only boxes. */
export function scanOfBoxes(objects: readonly FrameObject[], frame: Size): Scan<FrameObject> {
  const anatomy: Anatomy<FrameObject> = {
    frame,
    // The firmware cuts any shape that is not convex into pieces.
    joinsAt: 0.5,
    boxOf: (box) => box,
    objectOf: (object) => ({ ...object }),
    traitsOf: (box) => ({
      size: Math.sqrt(box.area) / frame.width,
      stretch: Math.max(box.width / box.height, box.height / box.width),
      isCut: touchesEdge(box, frame),
    }),
    join: (a, b) => joinObjects(a, b, "boxes"),
  };
  return { pieces: objects.toSorted((a, b) => b.area - a.area), anatomy };
}
