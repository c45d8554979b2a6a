import { type Box, type Size, touchesEdge } from "../../base/geometry";
import type { Traits } from "../color/look";
import { type FrameObject, joinObjects } from "./object";

/** A connected patch of one color, before any `look` has its say. An object is one piece or several. */
export interface Piece {
  readonly slot: number;
  readonly area: number;
  readonly box: Box;
  /** The piece that it was split from. */
  readonly clump?: Piece;
  toObject(color: string): FrameObject;
  /** Those traits that need no look at its pixels. */
  shape(): Traits;
  traits(): Traits;
  /** Takes one of its own kind. */
  joinedWith(other: Piece): Piece;
}

/** A piece that is known only by its box, as from an AVRcam. */
export class BoxPiece implements Piece {
  readonly slot: number;
  readonly area: number;

  constructor(
    readonly box: FrameObject,
    private readonly frame: Size,
  ) {
    this.slot = box.slot;
    this.area = box.area;
  }

  toObject(): FrameObject {
    return { ...this.box };
  }

  traits(): Traits {
    return this.shape();
  }

  shape(): Traits {
    const { box, frame } = this;
    return {
      size: Math.sqrt(box.area) / frame.width,
      stretch: Math.max(box.width / box.height, box.height / box.width),
      isCut: touchesEdge(box, frame),
    };
  }

  joinedWith(other: BoxPiece): BoxPiece {
    return new BoxPiece(joinObjects(this.box, other.box, "boxes"), this.frame);
  }
}
