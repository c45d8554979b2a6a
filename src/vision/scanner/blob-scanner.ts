import { type Box, overlapOf, wholeOf } from "../../base/geometry";
import { atOnce, type Work } from "../../base/work";
import { Component } from "./component";
import { emptyRuns, type Layer, type Run, type RunReader, type Runs } from "./runs";

const PIXELS_PER_STEP = 40_000;

export const DEFAULT_MIN_AREA = 16;
export const MAX_BLOBS = 256;

export interface ScanOptions {
  minArea?: number;
  maxObjects?: number;
  /** The part of the picture to look at. It must lie within it. */
  window?: Box;
  keepsRuns?: boolean;
}

interface Row extends Runs {
  /** By run. A gap has none, nor has a run that touches no other so far: most specks are just one. */
  readonly components: (Component | undefined)[];
}

function emptyRow(width: number): Row {
  return Object.assign(emptyRuns(width), { components: [] });
}

const largestFirst = (a: Component, b: Component): number =>
  b.area - a.area || a.top - b.top || a.left - b.left || a.slot - b.slot;

/**
 * Finds the 8-connected components of all colors in one pass, and can stop between rows. It holds two rows of runs and
 * twice `maxObjects` finished components, whatever the picture's height.
 */
export class BlobScanner {
  private readonly finished: Component[] = [];
  private above: Row;
  private row: Row;
  private y: number;
  private minArea: number;
  private readonly maxObjects: number;
  private readonly window: Box;
  private readonly keepsRuns: boolean;
  private readonly reader: RunReader;

  constructor(layer: Layer, options: ScanOptions = {}) {
    this.window = options.window ?? wholeOf(layer.picture);
    this.minArea = options.minArea ?? DEFAULT_MIN_AREA;
    this.maxObjects = options.maxObjects ?? MAX_BLOBS;
    this.keepsRuns = options.keepsRuns ?? false;
    this.reader = layer.readerOf(this.window);
    this.y = this.window.y;
    this.above = emptyRow(this.window.width);
    this.row = emptyRow(this.window.width);
  }

  get isDone(): boolean {
    return this.y === this.window.y + this.window.height;
  }

  scanRows(count: number): void {
    const { window } = this;
    for (const end = Math.min(this.y + count, window.y + window.height); this.y < end; this.y++) {
      const { row } = this;
      this.reader.read(this.y - window.y, row);
      this.connectRuns();
      this.finishAbove();
      this.row = this.above;
      this.above = row;
    }
  }

  /** Scans what is left, and returns the components, largest first. */
  finish(): Component[] {
    this.scanRows(this.window.height);
    this.finishAbove();
    this.keepLargest();
    return this.finished;
  }

  private connectRuns(): void {
    const { above, row, y } = this;
    const left = this.window.x;
    let first = 0;
    for (let run = 0; run < row.count; run++) {
      const slot = row.slots[run]!;
      let component: Component | undefined;
      if (slot !== 0) {
        const start = row.starts[run]!;
        const end = row.starts[run + 1]!;
        // A run above touches this one if it reaches the column before it, or starts on the column after it.
        while (first < above.count && above.starts[first + 1]! < start) first++;
        for (let other = first; other < above.count && above.starts[other]! <= end; other++) {
          if (above.slots[other] !== slot) continue;
          const root = above.components[other]?.root() ?? this.beginWith(other);
          component = component ? component.join(root) : root;
        }
        component?.addRun(left + start, left + end, y);
      }
      row.components[run] = component;
    }
  }

  /** Gives a run of the row above its component. */
  private beginWith(run: number): Component {
    const { above, window, y } = this;
    const component = new Component(above.slots[run]!, window.x + above.starts[run]!, y - 1);
    if (this.keepsRuns) component.runs = [];
    component.addRun(component.left, window.x + above.starts[run + 1]!, y - 1);
    above.components[run] = component;
    return component;
  }

  /** A component of the row above that this row has not continued is complete. */
  private finishAbove(): void {
    const { above, finished } = this;
    for (let run = 0; run < above.count; run++) {
      if (above.slots[run] === 0) continue;
      const isLarge = above.starts[run + 1]! - above.starts[run]! >= this.minArea;
      const component = above.components[run]?.root() ?? (isLarge ? this.beginWith(run) : undefined);
      if (!component || component.bottom === this.y || component.isFinished) continue;
      component.isFinished = true;
      if (component.area >= this.minArea && finished.push(component) >= 2 * this.maxObjects) this.keepLargest();
    }
  }

  private keepLargest(): void {
    const [largestDropped] = this.finished.sort(largestFirst).splice(this.maxObjects);
    if (largestDropped) this.minArea = largestDropped.area;
  }
}

/** The 8-connected components of all slots, largest first. */
export function* scan(layer: Layer, options: ScanOptions = {}): Work<Component[]> {
  const scanner = new BlobScanner(layer, options);
  const rows = Math.ceil(PIXELS_PER_STEP / (options.window ?? layer.picture).width);
  for (scanner.scanRows(rows); !scanner.isDone; scanner.scanRows(rows)) yield;
  return scanner.finish();
}

/** A scan keeps only sums, so this scans a component's box again. */
export function runsOf(layer: Layer, { box, area, slot }: Component): Run[] {
  const found = atOnce(scan(layer, { window: box, minArea: area, keepsRuns: true }));
  return found.find((each) => each.slot === slot && each.area === area && overlapOf(each.box, box) === 1)?.runs ?? [];
}
