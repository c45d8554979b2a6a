import { areaOf, type Box, overlapOf, touchesEdge } from "../../base/geometry";
import { atOnce, type Work } from "../../base/work";
import type { Classifier } from "../color/classifier";
import type { Traits } from "../color/look";
import type { FrameObject } from "../objects/object";
import type { Piece } from "../objects/piece";
import type { Picture, Rgb } from "../pixels/picture";
import { meanOf } from "../pixels/samples";
import { gaugeOf } from "../pixels/tone";
import { BlobScanner, type ScanOptions } from "./blob-scanner";
import { Component } from "./component";
import type { Run } from "./runs";
import { contrastOf, pixelsOnGrid } from "./surface";

const PIXELS_PER_STEP = 40_000;
const GRID = 6;
const MOST_SPARSENESS = 4;

/** A piece that the scanner has found. It needs its picture for as long as it is used. */
export class PixelPiece implements Piece {
  readonly slot: number;
  readonly area: number;
  readonly box: Box;
  private surface: Pick<Traits, "pixel" | "contrast"> | undefined;

  constructor(
    readonly picture: Picture,
    readonly classifier: Classifier,
    private readonly component: Component,
    readonly clump?: PixelPiece,
  ) {
    this.slot = component.slot;
    this.area = component.area;
    this.box = component.box;
  }

  toObject(color: string): FrameObject {
    return this.component.toObject(color);
  }

  shape(): Traits {
    const { picture, box, area } = this;
    const { stretch, solidity } = this.component.shape;
    const [size, isCut] = [Math.sqrt(area) / picture.width, touchesEdge(box, picture)];
    return { size, stretch, solidity, isCut, pixel: undefined, contrast: undefined };
  }

  traits(): Traits {
    this.surface ??= this.measureSurface();
    const { size, stretch, solidity, isCut } = this.shape();
    return { size, stretch, solidity, isCut, pixel: this.surface.pixel, contrast: this.surface.contrast };
  }

  joinedWith(other: PixelPiece): PixelPiece {
    const joined = new PixelPiece(this.picture, this.classifier, this.component.with(other.component), this.clump);
    // The surface is sampled within the box, which a piece inside it does not change.
    if (areaOf(joined.box) === areaOf(this.box)) joined.surface = this.surface;
    return joined;
  }

  /** Some of its runs, as a piece of their own. */
  part(runs: Run[]): PixelPiece {
    return new PixelPiece(this.picture, this.classifier, Component.of(this.slot, runs), this);
  }

  /** Of a piece that was not joined. A scan keeps only sums, so this scans its box again. */
  runs(): readonly Run[] {
    const { picture, classifier, box, area, slot, component } = this;
    if (component.runs) return component.runs;
    const found = atOnce(scanPieces(picture, classifier, { window: box, minArea: area, keepsRuns: true }));
    const isThis = (piece: Piece): boolean =>
      piece.slot === slot && piece.area === area && overlapOf(piece.box, box) === 1;
    return found.find(isThis)?.runs() ?? [];
  }

  /** About `count` of its pixels, evenly spread, or fewer if it fills little of its box. */
  sample(count: number): Rgb[] {
    const side = Math.sqrt(count * Math.min(MOST_SPARSENESS, areaOf(this.box) / this.area));
    return pixelsOnGrid(this.picture, this.box, Math.ceil(side), this.isOwn);
  }

  private readonly isOwn = (at: number): boolean => this.classifier.slotAt(this.picture, at) === this.slot;

  private measureSurface(): Pick<Traits, "pixel" | "contrast"> {
    const { picture, box, isOwn, clump } = this;
    const pixels = pixelsOnGrid(picture, box, GRID, isOwn);
    const pixel = pixels.length > 0 ? meanOf(pixels) : undefined;
    // Where it touches its like it has no edge, so the clump's edge stands for its own.
    if (clump) return { pixel, contrast: clump.traits().contrast };
    return { pixel, contrast: pixel ? contrastOf(picture, box, isOwn, gaugeOf(pixel)) : 0 };
  }
}

/** The 8-connected pieces of all colors, largest first. */
export function* scanPieces(picture: Picture, classifier: Classifier, options: ScanOptions = {}): Work<PixelPiece[]> {
  const scanner = new BlobScanner(picture, classifier, options);
  const rows = Math.ceil(PIXELS_PER_STEP / (options.window ?? picture).width);
  for (scanner.scanRows(rows); !scanner.isDone; scanner.scanRows(rows)) yield;
  return scanner.finish().map((component) => new PixelPiece(picture, classifier, component));
}
