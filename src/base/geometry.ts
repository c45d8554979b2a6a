import { type Fields, type NumberLimits, readFields, readNumber } from "./validate";

export type Range = readonly [low: number, high: number];

export interface Size {
  width: number;
  height: number;
}

/** Pixels, from 0 at the top left. */
export interface Box extends Size {
  x: number;
  y: number;
}

const FARTHEST_PIXEL = 100_000;
// Working them out takes longer than the rounding, which runs a dozen times for each object of each frame.
const POWERS_OF_TEN = [1, 10, 100, 1000, 10_000];

export function readSize({ width, height }: Fields, limits: NumberLimits): Size {
  return { width: readNumber(width, "width", limits), height: readNumber(height, "height", limits) };
}

export function readRegion(value: unknown): Box {
  const fields = readFields(value, "region", "{x: 40, y: 30, width: 20, height: 20}");
  const read = (key: keyof Box, min: number): number =>
    readNumber(fields[key], `region.${key}`, { min, max: FARTHEST_PIXEL });
  return {
    x: read("x", -FARTHEST_PIXEL),
    y: read("y", -FARTHEST_PIXEL),
    width: read("width", 1),
    height: read("height", 1),
  };
}

export function contains(box: Box, x: number, y: number): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/** The number of pixels between two boxes: 0 if they touch, and below 0 if they overlap. */
export function gapBetween(a: Box, b: Box): number {
  return Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height);
}

export function union(a: Box, b: Box): Box {
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

export function wholeOf({ width, height }: Size): Box {
  return { x: 0, y: 0, width, height };
}

/** The size alone, without whatever else has it, such as a picture's bytes. */
export const sizeOf = ({ width, height }: Size): Size => ({ width, height });

export function areaOf({ width, height }: Size): number {
  return width * height;
}

export function sharedArea(a: Box, b: Box): number {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return across > 0 && down > 0 ? across * down : 0;
}

/** Intersection over union: 1 for equal boxes, and 0 for boxes that do not meet. */
export function overlapOf(a: Box, b: Box): number {
  const shared = sharedArea(a, b);
  return shared / (areaOf(a) + areaOf(b) - shared);
}

export function grown({ x, y, width, height }: Box, across: number, down = across): Box {
  return { x: x - across, y: y - down, width: width + 2 * across, height: height + 2 * down };
}

export function scaled({ x, y, width, height }: Box, factor: number, decimals: number): Box {
  const times = (value: number): number => round(value * factor, decimals);
  return { x: times(x), y: times(y), width: times(width), height: times(height) };
}

/** The whole pixels of a picture that a box reaches. Its sides are 0 or less if it lies outside. */
export function clipped(box: Box, { width, height }: Size): Box {
  const [x, y] = [Math.max(Math.floor(box.x), 0), Math.max(Math.floor(box.y), 0)];
  const [right, bottom] = [Math.ceil(box.x + box.width), Math.ceil(box.y + box.height)];
  return { x, y, width: Math.min(right, width) - x, height: Math.min(bottom, height) - y };
}

export function touchesEdge({ x, y, width, height }: Box, frame: Size): boolean {
  return x <= 0 || y <= 0 || x + width >= frame.width || y + height >= frame.height;
}

export function centerOf(box: Box): { cx: number; cy: number } {
  return { cx: box.x + (box.width - 1) / 2, cy: box.y + (box.height - 1) / 2 };
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

export function round(value: number, decimals: number): number {
  const scale = POWERS_OF_TEN[decimals] ?? 10 ** decimals;
  // Adding 0 turns -0 into 0.
  return Math.round(value * scale) / scale + 0;
}

/** How far the middle of `other` is from that of `box`, in sides of `box`. */
export function offCenterOf(box: Box, other: Box): number {
  const [own, { cx, cy }] = [centerOf(box), centerOf(other)];
  return Math.max(Math.abs(own.cx - cx) / box.width, Math.abs(own.cy - cy) / box.height);
}
