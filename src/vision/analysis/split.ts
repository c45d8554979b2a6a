import { areaOf, type Size } from "../../base/geometry";
import type { Traits } from "../color/look";
import type { Component } from "../scanner/component";
import type { Layer } from "../scanner/runs";
import { partsOfClump } from "./clump";

// A piece is tried if it is this many times longer than one object, or this much less solid. A larger one must be as solid as a disk.
const ODD = { stretch: 1.2, solidity: 0.05 };
// Objects are parted up to this many times their taught size. What is thicker is mostly a wall or a lawn, and slow.
const NEAREST = 2.5;
const FEWEST_PIXELS = 50;
// How much a frame may scan again, in pictures, and how many clumps. Smaller clumps beyond that stay whole.
const MOST = { pictures: 2, clumps: 48 };

/** Half the width of an ellipse of that area and stretch. */
const radiusOf = (area: number, stretch: number): number => Math.sqrt(area / Math.PI / stretch);

/** Separates the objects that touch in one picture, within a budget. */
export class Splitter {
  private pixels: number;
  private clumps = MOST.clumps;

  constructor(
    private readonly size: Size,
    private readonly stride = 1,
  ) {
    this.pixels = MOST.pictures * areaOf(size);
  }

  /** None for a piece that is no clump, as most are. Without `one` of its objects, they are disks, of which it has two. */
  partsOf(layer: Layer, piece: Component, one?: Traits): Component[] {
    const { area, box, shape } = piece;
    const isLarge = !one || Math.sqrt(area) > ODD.stretch * one.size * this.size.width;
    const [stretch, solidity] = [one?.stretch ?? 1, isLarge ? 1 : (one.solidity ?? 1)];
    const isOdd = shape.stretch > ODD.stretch * stretch || shape.solidity < solidity - ODD.solidity;
    if (!isOdd || area < FEWEST_PIXELS || areaOf(box) > this.pixels || this.clumps === 0) return [];
    this.pixels -= areaOf(box);
    this.clumps--;
    const radius = one ? radiusOf((one.size * this.size.width) ** 2, one.stretch) : radiusOf(area / 2, shape.stretch);
    const thickest = one ? NEAREST * radius : Infinity;
    return partsOfClump(layer, piece, { radius, thickest, stride: this.stride });
  }
}
